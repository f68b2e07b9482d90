import { readIfThere } from '../../drivers/storage/folder';
import { UNFORCED } from '../../runtime/memory/force-set';
import type { PlantFault } from '../../runtime/plant/plant-view';
import { ioPointsOf, ioWritesOf, levelWrite } from '../../runtime/points/bit-writes';
import { ioBitsOf } from '../../runtime/points/io-bits';
import { FILE_BLOCK_OFFSET, inFileBlock, PointError, type Point } from '../../runtime/points/point';
import { decodeValue, type PointWrite, type Value } from '../../runtime/points/values';
import { forceWrite } from '../../runtime/scan/device-access';
import type { Mode, ModeRequest } from '../../runtime/scan/status';
import { VirtualMachine, type Edge } from '../../runtime/scan/virtual-machine';
import { relocation } from '../../runtime/surroundings/held-operand';
import { describeError } from '../project/cpu-error';
import type { Project } from '../project/project';
import { cpuTrouble } from './cpu-trouble';
import type { Guard } from './guard/guard';
import { guardMachine } from './invariants/virtual-guard';
import type { Bounce, PulseTrain, Response, Target } from './target';
import { VirtualStorage } from './virtual-storage';

/** A bit of X or Y that the case holds. */
interface HeldBit {
  readonly bit: Point;
  /** It was stored, and not only forced. */
  isWritten?: boolean;
  /** Driven again after a reset or a restart. */
  stuck?: PointWrite;
}

/** A project just after power-on, on the virtual clock, with all I/O simulated. */
export class VirtualTarget implements Target {
  readonly machine: VirtualMachine;
  /** By address. */
  private readonly held = new Map<number, HeldBit>();

  constructor(
    private readonly project: Project,
    calendarMs?: number,
    private readonly storage = new VirtualStorage(project),
  ) {
    const { cpu, plan, compiled, plant } = project;
    this.machine = new VirtualMachine({
      cpu,
      plan: { ...plan, simulated: true },
      compiled,
      calendarMs,
      storage,
      plant,
    });
  }

  get elapsedUs(): number {
    return this.machine.nowUs;
  }

  get mode(): Mode {
    return this.machine.status().mode;
  }

  plantFault(): PlantFault | undefined {
    return this.machine.plantFault();
  }

  trouble(): string | undefined {
    const { trouble } = this.storage;
    return [this.cpuTrouble() ?? [], trouble ? `The log would say: ${trouble}` : []].flat().join('\n') || undefined;
  }

  readFile(path: string): Buffer | undefined {
    return readIfThere(this.storage.folder, path);
  }

  private cpuTrouble(): string | undefined {
    const project = { ...this.project, compiled: this.machine.compiled };
    const { mode, error, stopCause } = this.machine.status();
    return cpuTrouble({
      mode,
      stopCause,
      error: error && { code: error.code, message: describeError(error, project) },
    });
  }

  read(points: readonly Point[]): Value[] {
    const raw = this.machine.read(points.map((point) => this.locate(point)));
    return raw.map((bytes, index) => decodeValue(points[index], bytes, this.project.cpu.stringEncoding));
  }

  /** As `rungate write` does it: a Y is only stored, so the program sees it and may write it again. */
  write(writes: readonly PointWrite[]): void {
    for (const bit of writes.flatMap(({ location }) => ioPointsOf(location))) {
      this.hold(bit).isWritten = true;
      this.stopDriving(bit);
    }
    this.store(writes);
  }

  stick(writes: readonly PointWrite[]): void {
    this.drive(writes);
    for (const write of writes) this.hold(write.location).stuck = write;
  }

  release(points: readonly Point[] | 'all'): void {
    const bits = points === 'all' ? [...this.held.values()].map(({ bit }) => bit) : points.flatMap(ioPointsOf);
    const ofPlant = new Set(this.machine.releaseInputs(points));
    for (const bit of bits) {
      const held = this.held.get(bit.address);
      if (!held) continue;
      this.held.delete(bit.address);
      this.stopDriving(bit);
      if (held.isWritten && !ofPlant.has(bit.text)) this.store([levelWrite(bit, 0)]);
    }
  }

  scan(count: number): void {
    this.machine.scan(count);
  }

  wait(us: number): void {
    this.machine.wait(us);
  }

  until(points: readonly Point[], holds: (values: Value[]) => boolean, withinUs: number): Value[] {
    this.machine.until(() => holds(this.read(points)), withinUs);
    return this.read(points);
  }

  response(
    stimulus: readonly PointWrite[],
    points: readonly Point[],
    holds: (values: Value[]) => boolean,
    withinUs: number,
  ): Response {
    const { machine } = this;
    const startUs = machine.nowUs;
    this.drive(stimulus);
    // The machine asks once its clock has moved on from the instant that made the change.
    let instantUs = startUs;
    machine.until(() => {
      if (holds(this.read(points)) || machine.nowUs > startUs + withinUs) return true;
      instantUs = machine.nowUs;
      return false;
    }, Infinity);
    const values = this.read(points);
    return { delayUs: holds(values) ? instantUs - startUs : undefined, values };
  }

  pulses(bit: Point, { count, highUs, lowUs }: PulseTrain): void {
    this.alternate(bit, 1, count, highUs, lowUs);
  }

  bounce(bit: Point, { to, count, gapUs }: Bounce): void {
    this.alternate(bit, to, count, gapUs, gapUs);
    this.drive([levelWrite(bit, to)]);
  }

  measure(bit: Point, duringUs: number): Edge[] {
    return this.machine.measure(this.locate(bit), duringUs);
  }

  enforce(guard: Guard): undefined {
    guardMachine(this.machine, guard, (point) => this.locate(point));
  }

  setMode(mode: ModeRequest): void {
    this.machine.setMode(mode);
    if (mode === 'reset') this.driveStuck();
  }

  restart(): void {
    this.machine.restart();
    this.driveStuck();
  }

  setConnected(module: string, connected: boolean): void {
    const index = this.project.plan.modules.findIndex(({ name }) => name === module);
    if (index >= 0) return this.machine.setConnected(index, connected);
    const peer = this.project.layout.cpus?.find(({ name }) => name === module);
    this.machine.peers.get(peer?.number ?? 0)?.setConnected(connected);
  }

  receive(module: string, bytes: string): void {
    this.machine.serial.get(module)?.port.receive(bytes);
  }

  takeSent(module: string): string[] {
    return this.machine.serial.get(module)?.sent.splice(0) ?? [];
  }

  private hold(bit: Point): HeldBit {
    const held = this.held.get(bit.address) ?? { bit };
    this.held.set(bit.address, held);
    return held;
  }

  private driveStuck(): void {
    this.drive([...this.held.values()].flatMap(({ stuck }) => stuck ?? []));
  }

  private store(writes: readonly PointWrite[]): void {
    this.machine.write(writes.map(({ location, bytes }) => ({ location: this.locate(location), bytes })));
  }

  /** As a test rig does it: a Y is forced, whatever the program does. */
  private drive(writes: readonly PointWrite[]): void {
    const isOutput = ({ location }: PointWrite): boolean => ioBitsOf(location)[0]?.device === 'Y';
    this.write(writes.filter((write) => !isOutput(write)));
    for (const { location, bytes } of writes.filter(isOutput).flatMap(ioWritesOf)) {
      this.hold(location);
      this.machine.write([forceWrite('Y', ioBitsOf(location)[0].number, bytes[0])]);
    }
  }

  private stopDriving(bit: Point): void {
    const [{ device, number }] = ioBitsOf(bit);
    if (device === 'Y') this.machine.write([forceWrite(device, number, UNFORCED)]);
  }

  private alternate(bit: Point, first: number, count: number, firstUs: number, secondUs: number): void {
    const [there, back] = [first, 1 - first].map((level) => [levelWrite(bit, level)]);
    for (let turn = 0; turn < count; turn++) {
      this.drive(there);
      this.wait(firstUs);
      this.drive(back);
      this.wait(secondUs);
    }
  }

  /** Steps were prepared for the programs at power-on. */
  private relocate(point: Point): Point {
    const address = relocation(this.project.compiled, this.machine.compiled)(point.address);
    if (address < 0) throw new PointError(`${point.text} belongs to a program that has been unloaded.`);
    return { ...point, address, end: point.end + address - point.address };
  }

  private locate(point: Point): Point {
    if (!point.windowed) return this.machine.compiled === this.project.compiled ? point : this.relocate(point);
    const [offset] = this.read([{ ...FILE_BLOCK_OFFSET, text: point.text }]);
    return inFileBlock(point, Number(offset), this.project.layout);
  }
}
