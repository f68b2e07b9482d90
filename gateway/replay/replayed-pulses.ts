import { formatDevice } from '../../runtime/memory/devices';
import { IO_POINTS } from '../../runtime/memory/slot-set';
import { ChannelTable, drivesOutput, Field, Kind } from '../../runtime/pulse/channel-table';
import { EdgeCounter } from '../../runtime/pulse/edge-counter';
import type { SavedChannel } from '../../runtime/pulse/pulse-channels';
import type { PulseWitness } from '../../runtime/recording/witness';
import { STAMP_MASK } from '../../runtime/scan/ports';
import { KIND_NAMES } from '../recording/lines';

interface Channel {
  readonly kind: number;
  readonly point: number;
  readonly n1: number;
  readonly n2: number;
}

export interface TrainDifference {
  readonly y: number;
  readonly recorded: string;
  readonly replayed: string;
}

/** The recorded edges that the replay has not reached yet. They outlast a gap. */
export class EdgeFeed {
  readonly levels = new Uint8Array(IO_POINTS);
  readonly known = new Set<number>();
  hasLoss = false;
  private readonly waiting: { x: number; level: number; clockUs: number }[] = [];

  add(edge: { x: number; level: number; clockUs: number }): void {
    this.known.add(edge.x);
    this.waiting.push(edge);
  }

  pass(untilUs: number, counters: readonly EdgeCounter[]): void {
    let count = 0;
    for (const { x, level, clockUs } of this.waiting) {
      if (clockUs > untilUs) break;
      count++;
      if (this.levels[x] === level) continue;
      this.levels[x] = level;
      for (const counter of counters) counter.edge(x, clockUs & STAMP_MASK, this.levels);
    }
    if (count > 0) this.waiting.splice(0, count);
    for (const counter of counters) counter.advance(untilUs & STAMP_MASK);
  }
}

const isAlike = (a: Channel, b: Channel | undefined): boolean =>
  a.kind === b?.kind && a.point === b.point && a.n1 === b.n1;

/**
 * Stands in for the tick. A counter gets just what a like one got in the recording, in the same scan. Only one that
 * had no like counts the recorded edges. A train is compared by its command, since the tick decides its edges.
 */
export class ReplayedPulses implements PulseWitness {
  /** The outputs that the tick had not let go of, in this step of the recording. */
  readonly busy = new Set<number>();
  private readonly table: ChannelTable;
  private readonly recorded = new Map<number, Channel>();
  private readonly own = new Map<number, Channel>();
  private readonly counters = new Map<number, EdgeCounter>();
  private hasChanged = true;

  constructor(
    channels: SharedArrayBuffer,
    running: readonly SavedChannel[],
    private readonly edges: EdgeFeed,
    private readonly note: (text: string) => void,
  ) {
    this.table = new ChannelTable(channels);
    for (const { index, kind, point, n1, n2 } of running) this.recordStart([index, kind, point, n1, n2]);
  }

  started(channel: number, kind: number, point: number, n1: number, n2: number): void {
    this.own.set(channel, { kind, point, n1, n2 });
    this.hasChanged = true;
  }

  stopped(channel: number): void {
    this.own.delete(channel);
    this.counters.delete(channel);
    this.hasChanged = true;
  }

  mustWait(y: number): boolean {
    return this.busy.has(y);
  }

  recordStart([channel, kind, point, n1, n2]: readonly number[]): void {
    this.recorded.set(channel, { kind, point, n1, n2 });
    this.hasChanged = true;
  }

  recordStop(channel: number): void {
    this.recorded.delete(channel);
    this.hasChanged = true;
  }

  count([source, amount]: readonly number[]): void {
    const { table } = this;
    for (const [index, channel] of this.own) {
      const { kind } = channel;
      if (drivesOutput(kind) || this.counters.has(index) || this.sourceOf(index, channel) !== source) continue;
      if (kind === Kind.spd) table.publishWindow(index, amount);
      else table.set(index, Field.value, (table.get(index, Field.value) + amount) & 0xffffff);
    }
  }

  /** Before a scan. */
  countEdges(lastScanUs: number, clockUs: number): void {
    const { edges, counters } = this;
    for (const [index, channel] of this.own) {
      const { kind, point } = channel;
      if (drivesOutput(kind) || counters.has(index) || this.sourceOf(index, channel) !== undefined) continue;
      const counter = new EdgeCounter(this.table, index);
      // It started in the last scan, or its like stopped then.
      this.table.set(index, Field.startedAt, lastScanUs & STAMP_MASK);
      counter.start();
      counters.set(index, counter);
      const what = `The ${KIND_NAMES[kind]} on ${formatDevice('X', point)} had no like in the recording`;
      this.note(
        edges.known.has(point)
          ? `${what}, so it counts the recorded edges, and may see one a scan earlier than it would have.`
          : `${what}, which has no edges of that input either, so it counts nothing.`,
      );
    }
    if (counters.size > 0 && edges.hasLoss)
      this.note('The recording lost some edges, so counts from edges may be low.');
    edges.pass(clockUs, [...counters.values()]);
  }

  /** Gives each train the level that it had in the recording. */
  followLevels(y: Uint8Array): void {
    for (const [index, { kind, point }] of this.own)
      if (drivesOutput(kind)) this.table.set(index, Field.value, y[point]);
  }

  differences(): TrainDifference[] {
    if (!this.hasChanged) return [];
    this.hasChanged = false;
    const [recorded, replayed] = [this.recorded, this.own].map(trainsOf);
    return [...new Set([...recorded.keys(), ...replayed.keys()])]
      .filter((y) => recorded.get(y) !== replayed.get(y))
      .map((y) => ({ y, recorded: recorded.get(y) ?? 'no train', replayed: replayed.get(y) ?? 'no train' }));
  }

  private sourceOf(index: number, channel: Channel): number | undefined {
    if (isAlike(channel, this.recorded.get(index))) return index;
    return [...this.recorded].find(([, other]) => isAlike(channel, other))?.[0];
  }
}

function trainsOf(channels: ReadonlyMap<number, Channel>): Map<number, string> {
  const describe = ({ kind, n1, n2 }: Channel): string =>
    kind === Kind.pwm ? `PWM ${n1} ms of ${n2} ms` : `PLSY ${n2 === 0 ? 'without end' : `${n2} pulses`} at ${n1} Hz`;
  return new Map(
    [...channels.values()].filter(({ kind }) => drivesOutput(kind)).map((each) => [each.point, describe(each)]),
  );
}
