// The shared memory of the rig's trains. The main thread asks, the scan starts and ends, and the tick keeps the time.
import type { Place } from '../scan/device-access';
import { Leases } from '../scan/lease';
import { NONE } from '../scan/status';

export const TRAIN_SLOTS = 16;
export const MOST_HOLDS = 256;

export const Stage = { free: 0, asked: 1, playing: 2, leaving: 3, done: 4 } as const;

/** Who makes the edges: the tick for a forced X and for a pin, and for any other bit the scan. */
export const Route = { input: 0, pin: 1, scan: 2 } as const;

export const ENDINGS = ['none', 'played', 'cancelled', 'overridden', 'stopped', 'reset', 'moved', 'lost'] as const;
export const Ending = Object.fromEntries(ENDINGS.map((name, at) => [name, at])) as Readonly<
  Record<(typeof ENDINGS)[number], number>
>;

export const Field = {
  lease: 0,
  stage: 1,
  ending: 2,
  // From the main thread.
  address: 3,
  shape: 4,
  detail: 5,
  first: 6,
  levels: 7,
  holdCount: 8,
  /** The count of online changes when the address was found. */
  programs: 9,
  // From the scan.
  route: 10,
  /** The bit in a `PinPort`. */
  pin: 11,
  /** The level before the train. */
  before: 12,
  /** How many of the levels have reached a scan. */
  shown: 13,
  // From the tick.
  /** How many of the levels have begun. */
  begun: 14,
  /** When the next begins, or NONE before the tick has seen the train. */
  dueAt: 15,
  /** The tick's count at the start. */
  lostEdges: 16,
  holds: 17,
} as const;

const SLOT_WORDS = Field.holds + MOST_HOLDS;
const IN_USE = TRAIN_SLOTS * SLOT_WORDS;

export interface Levels {
  readonly first: number;
  readonly holdsUs: readonly number[];
  readonly levels: number;
}

export class TrainTable extends Leases {
  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * (IN_USE + 1));
  }

  constructor(buffer: SharedArrayBuffer) {
    super(new Int32Array(buffer), SLOT_WORDS);
  }

  get isIdle(): boolean {
    return this.words[IN_USE] === 0;
  }

  get(slot: number, field: number): number {
    return Atomics.load(this.words, slot * SLOT_WORDS + field);
  }

  set(slot: number, field: number, value: number): void {
    Atomics.store(this.words, slot * SLOT_WORDS + field, value);
  }

  /** The level once this many have begun. */
  level(slot: number, begun: number): number {
    return begun === 0 ? this.get(slot, Field.before) : this.get(slot, Field.first) ^ ((begun - 1) & 1);
  }

  /** How long that level lasts. */
  holdUs(slot: number, begun: number): number {
    return this.get(slot, Field.holds + ((begun - 1) % this.get(slot, Field.holdCount)));
  }

  /** Any thread. The first reason stands. */
  end(slot: number, ending: number): void {
    Atomics.compareExchange(this.words, slot * SLOT_WORDS + Field.ending, Ending.none, ending);
  }

  /** Main thread. A slot must be free; this gives it. */
  ask({ address, shape, detail }: Place, { first, holdsUs, levels }: Levels, programs: number): number {
    let slot = 0;
    while (this.get(slot, Field.stage) !== Stage.free) slot++;
    const start = { ending: Ending.none, shown: 0, begun: 0, dueAt: NONE };
    const fields = { ...start, address, shape, detail, first, levels, holdCount: holdsUs.length, programs };
    for (const [name, value] of Object.entries(fields)) this.set(slot, Field[name as keyof typeof fields], value);
    this.words.set(holdsUs, slot * SLOT_WORDS + Field.holds);
    Atomics.add(this.words, IN_USE, 1);
    this.set(slot, Field.stage, Stage.asked);
    return slot;
  }

  /** Main thread. Once the train is over, gives its ending and frees the slot. */
  collect(slot: number): (typeof ENDINGS)[number] {
    if (this.get(slot, Field.stage) !== Stage.done) return 'none';
    this.set(slot, Field.stage, Stage.free);
    Atomics.sub(this.words, IN_USE, 1);
    return ENDINGS[this.get(slot, Field.ending)];
  }
}
