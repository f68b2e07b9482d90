// The server's side of the exchange of shared memory.
import { READABLE, isCpuUnit, rangeHolding, unitOfCpu } from '../../../runtime/cpus/memory-map';
import type { Gateway } from '../../live/gateway';
import { EndCode, McError } from '../../mc/end-codes';
import type { ServerAccess } from '../../servers/access';
import type { Run } from '../../servers/runs';
import { BEAT_MS, BEAT_WORD, HOLD_WORD } from './marks';

const SCAN_COUNTER: Run = { device: 'SD', first: 420, count: 1, unit: 'word' };

/** A read of memory does not show that the scan thread lives, since the main thread can serve it alone. */
class Beat {
  private count = 1;
  private scans = -1;
  private movedMs = 0;
  private isAsking = false;

  constructor(private readonly gateway: Gateway) {}

  after([low, high]: Uint8Array): Uint8Array {
    const scans = low | (high << 8);
    if (scans !== this.scans) this.move();
    else if (!this.isAsking && performance.now() - this.movedMs >= BEAT_MS) void this.ask();
    this.scans = scans;
    return Uint8Array.of(this.count & 0xff, this.count >> 8);
  }

  private move(): void {
    this.count = (this.count % 0xffff) + 1;
    this.movedMs = performance.now();
  }

  /** Only the scan thread serves this read, and does so in any mode. */
  private async ask(): Promise<void> {
    this.isAsking = true;
    await this.gateway.read([this.gateway.point('SM0')]).then(
      () => this.move(),
      () => undefined,
    );
    this.isAsking = false;
  }
}

interface Held {
  readonly beat: Uint8Array;
  readonly runs: readonly Run[];
  readonly values: readonly Uint8Array[];
}

const beats = new WeakMap<Gateway, Beat>();
const holds = new WeakMap<object, Held>();

const isMark = (run: Run | undefined, word: number): boolean =>
  run?.device === 'G' && run.first === word && run.count === 1 && isCpuUnit((run.head ?? 0) / 16);

/** The values of a block read that starts with a mark, and nothing for any other. `connection` is who asks. */
export function readMarked(
  access: ServerAccess,
  connection: object,
  runs: readonly Run[],
): Promise<Uint8Array[]> | undefined {
  const { cpus } = access.gateway.project;
  const isFirst = isMark(runs[0], BEAT_WORD);
  if (!cpus || !(isFirst || isMark(runs[0], HOLD_WORD))) return undefined;
  // A copy of another CPU's memory must not pass for that CPU.
  if (runs[0].head !== unitOfCpu(cpus.self) * 16) throw new McError(EndCode.noStation);
  const rest = runs.slice(1);
  return isFirst ? readFirst(access, connection, rest) : Promise.resolve(fromHeld(holds.get(connection), rest));
}

async function readFirst(access: ServerAccess, connection: object, asked: readonly Run[]): Promise<Uint8Array[]> {
  const { gateway } = access;
  const isHolding = isMark(asked[0], HOLD_WORD);
  const runs = isHolding ? toHold(asked) : asked;
  holds.delete(connection);
  const [scans, ...values] = await access.read([SCAN_COUNTER, ...runs]);
  if (!beats.has(gateway)) beats.set(gateway, new Beat(gateway));
  const beat = (beats.get(gateway) as Beat).after(scans);
  if (!isHolding) return [beat, ...values];
  holds.set(connection, { beat, runs, values });
  return fromHeld(holds.get(connection), asked);
}

function toHold(asked: readonly Run[]): Run[] {
  return READABLE.flatMap((area) => {
    const inside = asked.filter(({ first, count }) => rangeHolding([area], first, count));
    const end = Math.max(area.first, ...inside.map(({ first, count }) => first + count));
    return end > area.first ? [{ ...asked[0], first: area.first, count: end - area.first }] : [];
  });
}

function fromHeld(held: Held | undefined, asked: readonly Run[]): Uint8Array[] {
  if (!held) throw new McError(EndCode.badRequest);
  const values = asked.map(({ device, head, first, count }) => {
    const at = held.runs.findIndex(
      (run) => run.device === device && run.head === head && rangeHolding([run], first, count),
    );
    if (at < 0) throw new McError(EndCode.pastLastAddress);
    const start = 2 * (first - held.runs[at].first);
    return held.values[at].subarray(start, start + 2 * count);
  });
  return [held.beat, ...values];
}
