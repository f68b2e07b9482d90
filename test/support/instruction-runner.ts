// Runs the cases of instruction-cases.ts as jest tests.
import { matcherFor, type Matcher } from '../../gateway/scenarios/steps/matchers';
import { INFORMATION } from '../../runtime/cpus/memory-map';
import { DEVICES, formatDevice, type DeviceName } from '../../runtime/memory/devices';
import { byteCount, consecutive, type Point } from '../../runtime/points/point';
import { PointResolver } from '../../runtime/points/resolver';
import { decodeValue } from '../../runtime/points/values';
import { isRow, type InstructionCase, type Memory, type Row } from './instruction-cases';
import { COMMAND, RESULT, programsFor, type Variant } from './instruction-programs';
import { powerOn, scenario } from './scenario';

const ROWS_IN_A_PROJECT = 100;
const BACKGROUND = 0x5a;

interface Check {
  readonly name: string;
  readonly wanted: readonly unknown[];
  readonly points: readonly Point[];
  readonly matchers: readonly Matcher[];
}

/** The controller's own memory. A test that moves many values would spend most of its time in `set` and `get`. */
export function memoryOf(plc: ReturnType<typeof powerOn>) {
  return plc.machine['controller'].io.memory;
}

/** A controller that holds some rows, and goes back to the same memory before each variant. */
class Bench {
  private readonly plc: ReturnType<typeof powerOn>;
  private readonly variants: Variant[][];
  private readonly points: PointResolver;
  /** Every device and buffer memory. */
  private readonly bytes: Buffer;
  private readonly blank: Buffer;
  private readonly prepared: Buffer;
  private readonly allowed: Buffer;

  constructor(private readonly rows: readonly Row[]) {
    const { variants, programs } = programsFor(rows);
    const { setting } = rows[0];
    this.variants = variants;
    this.plc = powerOn({ ...setting, programs, cpu: { ...(setting?.cpu as object), on_error: 'continue' } }).scan();
    const { layout, compiled } = this.plc.project;
    this.points = new PointResolver(layout, compiled.labels);
    this.bytes = Buffer.from(memoryOf(this.plc).wasm.buffer, 0, layout.programData.address);
    this.bytes.fill(BACKGROUND, layout.devices.D.address, layout.devices.D.end);
    [this.blank, this.prepared, this.allowed] = [0, 1, 2].map(() => Buffer.from(this.bytes));
  }

  /** What went wrong with the row, in each way of writing it. */
  faultsOf(row: Row): string[] {
    const variants = this.variants[this.rows.indexOf(row)];
    const { contact, timing } = variants[0].form.declaration;
    const error = typeof row.aspect === 'number' ? row.aspect : 0;
    const quiet = this.checksOf({ SM0: 0, SD0: 0 });
    const outcome = this.checksOf({
      ...row.after,
      ...(contact && !error && { [RESULT]: row.conducts === true }),
      SM0: error !== 0,
      SD0: error,
    });
    this.blank.copy(this.bytes);
    this.plc.set(row.before);
    this.bytes.copy(this.prepared);

    return variants.flatMap(({ form, guard, command, text }) => {
      const on = guard ? [guard, command] : [command];
      const faults = [...this.scan('with its command off', [], quiet), ...this.scan('when it runs', on, outcome)];
      if (!contact) {
        faults.push(...this.scan('on the next scan', on, form.pulse || timing === 'rising' ? quiet : outcome));
      } else if (guard && !error && (contact === 'and' || contact === 'or')) {
        faults.push(...this.scan('when the rung decides', [guard], this.checksOf({ [RESULT]: contact === 'or' })));
      }
      return faults.map((fault) => `${text}: ${fault}`);
    });
  }

  private checksOf(expected: Memory): Check[] {
    return Object.entries(expected).map(([name, values]) => {
      const wanted = [values].flat();
      const points = consecutive(this.points.resolve(name), wanted.length);
      return { name, wanted, points, matchers: points.map((point, index) => matcherFor(point, String(wanted[index]))) };
    });
  }

  /** One scan from the row's memory with these relays on. Edge memories stay as the last scan left them. */
  private scan(when: string, relays: string[], checks: Check[]): string[] {
    this.prepared.copy(this.bytes);
    this.prepared.copy(this.allowed);
    for (const relay of relays) this.bytes[this.addressOf(relay)] = 1;
    this.plc.scan();
    return [...checks.flatMap((check) => this.mismatch(check)), ...this.strayWrite(checks)].map(
      (fault) => `${when}, ${fault}`,
    );
  }

  private addressOf(relay: string): number {
    return this.plc.project.layout.devices.B.address + parseInt(relay.slice(1), 16);
  }

  private mismatch({ name, wanted, points, matchers }: Check): string[] {
    const { machine, project } = this.plc;
    const actual = machine
      .read(points)
      .map((raw, index) => decodeValue(points[index], raw, project.cpu.stringEncoding));
    const agree = matchers.every((matcher, index) => matcher.matches(actual[index]));
    return agree ? [] : [`${name} is ${JSON.stringify(actual)}, not ${JSON.stringify(wanted)}`];
  }

  /** The first change outside the checked devices and the harness's relays. SM, SD and X change by themselves. */
  private strayWrite(checks: Check[]): string[] {
    const { bytes, allowed } = this;
    const { SM, SD, X, B } = this.plc.project.layout.devices;
    const allow = (start: number, end: number) => bytes.copy(allowed, start, start, end);
    allow(0, SM.end);
    for (const { address, end } of [SD, X]) allow(address, end);
    allow(this.addressOf(COMMAND), B.end);
    for (const { buffer, atEnd } of this.plc.project.layout.cpus ?? []) {
      allow(buffer.address, buffer.address + 2 * INFORMATION.count);
      if (atEnd) allow(atEnd.address, atEnd.end);
    }
    for (const { points } of checks) {
      const [{ address, type }] = points;
      const last = points[points.length - 1];
      allow(address, type.kind === 'STRING' ? (bytes.indexOf(0, address) + 2) & ~1 : last.address + byteCount(last));
    }
    if (bytes.equals(allowed)) return [];
    return [`${this.nameOf(bytes.findIndex((byte, at) => byte !== allowed[at]))} changed`];
  }

  private nameOf(address: number): string {
    for (const [name, area] of Object.entries(this.plc.project.layout.devices)) {
      if (address < area.address || address >= area.end) continue;
      const device = name as DeviceName;
      return formatDevice(device, (address - area.address) >> (DEVICES[device].unit === 'word' ? 1 : 0));
    }
    return `address ${address}, which is in no device,`;
  }
}

/** A simulated input keeps its level whatever is done to memory, so a row that sets one cannot share a controller. */
function needsOwnProject({ setting, before }: Row): boolean {
  return setting !== undefined || Object.keys(before).some((name) => /^(K\d)?D?X/.test(name));
}

/** Nothing when one of the rows does not compile: each then runs alone, so that only that row fails. */
function sharedBench(rows: readonly Row[]): Bench | undefined {
  try {
    return new Bench(rows);
  } catch {
    return undefined;
  }
}

export function defineTests(cases: readonly InstructionCase[]): void {
  const sharing = cases.filter(isRow).filter((row) => !needsOwnProject(row));
  const benches = new Map<number, Bench | undefined>();
  const benchFor = (row: Row): Bench => {
    if (needsOwnProject(row)) return new Bench([row]);
    const first = sharing.indexOf(row) - (sharing.indexOf(row) % ROWS_IN_A_PROJECT);
    if (!benches.has(first)) benches.set(first, sharedBench(sharing.slice(first, first + ROWS_IN_A_PROJECT)));
    return benches.get(first) ?? new Bench([row]);
  };
  afterAll(() => benches.clear());
  for (const each of cases) {
    if (isRow(each)) test(`${each.line} (${each.aspect})`, () => expect(benchFor(each).faultsOf(each)).toEqual([]));
    else if (typeof each.written === 'function') test(each.name, each.written);
    else scenario(each.name, each.written);
  }
}
