// The main thread's end of the watches: it merges what the scan and the tick report, and turns cells back into values.
import { byteCount, PointError, type Point } from '../points/point';
import { decodeValue, type Value } from '../points/values';
import { copyPlace } from '../scan/direct-reader';
import { STAMP_MASK, usBetween } from '../scan/ports';
import { placeOf } from '../scan/requests';
import type { SharedState } from '../scan/shared-state';
import { NONE, StatusBlock } from '../scan/status';
import { ChangeRing, REPORTED } from './change-ring';
import { isInput, isOutput, ListWord, MOST_CELLS, WatchList } from './watch-list';

/** Beyond this, the age of a stamp is in doubt. */
const LONGEST_PAUSE_US = 500_000_000;

export interface Follower {
  readonly points: readonly Point[];
  /** Comes before any other call. */
  start(atUs: number, values: Value[]): void;
  change(atUs: number, point: number, value: Value): void;
  gap(fromUs: number, toUs: number): void;
}

interface Entry {
  readonly atUs: number;
  readonly address: number;
  readonly value: number;
  /** Which ring. */
  readonly source: number;
}

/** One point of one follower. */
interface Column {
  readonly follower: Follower;
  readonly index: number;
  /** Nothing until its follower has started. */
  bytes?: Uint8Array;
  atUs: number;
}

function cellsOf(point: Point): number[] {
  return Array.from({ length: byteCount(point) }, (_, at) => point.address + at);
}

export class ChangeStream {
  /** Followers have been told of everything up to here. */
  untilUs = -Infinity;
  private readonly list: WatchList;
  private readonly status: StatusBlock;
  /** The tick's comes first, as the tick does within one instant. */
  private readonly rings: readonly ChangeRing[];
  /** For each ring: its count of losses, the last revision that it reported, and the time of each cell's last entry. */
  private readonly losses: number[];
  private readonly reported = [0, 0];
  private readonly latest = [new Map<number, number>(), new Map<number, number>()];
  /** Device memory as of `untilUs`, right only for the watched cells. */
  private readonly mirror: Uint8Array;
  private readonly columns = new Map<number, Column[]>();
  private readonly followers = new Map<Follower, Column[]>();
  /** With the revision that each waits for. */
  private readonly starting = new Map<Follower, number>();
  private waiting: Entry[] = [];
  private pumpedUs = 0;

  /** `nowUs` is the clock of the stamps, unwrapped. */
  constructor(
    private readonly shared: SharedState,
    private readonly nowUs: () => number,
  ) {
    this.list = new WatchList(shared.rig.list);
    this.status = new StatusBlock(shared.status);
    this.rings = [new ChangeRing(shared.rig.tickChanges), new ChangeRing(shared.rig.scanChanges)];
    this.losses = this.rings.map(({ losses }) => losses);
    this.mirror = new Uint8Array(shared.layout.bytes);
  }

  /** Counts online changes. */
  get programs(): number {
    return Atomics.load(this.list.words, ListWord.programs);
  }

  add(follower: Follower): void {
    const cells = new Set([...this.columns.keys(), ...follower.points.flatMap(cellsOf)]);
    if ([...cells].filter((cell) => !isInput(cell) && !isOutput(cell)).length > MOST_CELLS)
      throw new PointError(`beside X and Y, at most ${MOST_CELLS} bits and bytes can be watched at once.`);
    if (this.followers.size === 0) this.forget();
    const columns = follower.points.map((point, index): Column => {
      const column = { follower, index, atUs: 0 };
      for (const cell of cellsOf(point)) this.columns.set(cell, [...(this.columns.get(cell) ?? []), column]);
      return column;
    });
    this.followers.set(follower, columns);
    this.starting.set(follower, this.publish());
  }

  remove(follower: Follower): void {
    if (!this.followers.delete(follower)) return;
    this.starting.delete(follower);
    for (const cell of follower.points.flatMap(cellsOf)) {
      const others = this.columns.get(cell)?.filter((column) => column.follower !== follower) ?? [];
      if (others.length > 0) this.columns.set(cell, others);
      else if (this.columns.delete(cell)) this.mirror[cell] = 0;
    }
    this.publish();
  }

  /** Empties the rings, and tells the followers. Call it every few milliseconds while there are any. */
  pump(): void {
    const nowUs = this.nowUs();
    const unwrap = (stamp: number): number => nowUs + usBetween(nowUs % (STAMP_MASK + 1), stamp);
    let hasLost = nowUs - this.pumpedUs > LONGEST_PAUSE_US;
    if (hasLost) this.forget();
    this.pumpedUs = nowUs;
    const settled = Atomics.load(this.list.words, ListWord.settled);
    this.rings.forEach((ring, source) => {
      const latest = this.latest[source];
      ring.drain((address, value, stamp) => {
        // Sorting must not turn two entries of one cell round.
        const atUs = Math.max(unwrap(stamp), latest.get(address) ?? -Infinity);
        latest.set(address, atUs);
        this.waiting.push({ atUs, address, value, source });
      });
      const { losses } = ring;
      if (losses !== this.losses[source]) hasLost = true;
      this.losses[source] = losses;
    });
    const fromUs = this.untilUs;
    if (settled !== NONE) this.untilUs = Math.max(fromUs, unwrap(settled));
    this.waiting.sort((a, b) => a.atUs - b.atUs);
    const due = this.waiting.findIndex(({ atUs }) => atUs > this.untilUs);
    this.deliver(this.waiting.splice(0, due < 0 ? Infinity : due));
    if (!hasLost) return;
    for (const follower of this.followers.keys()) if (!this.starting.has(follower)) follower.gap(fromUs, nowUs);
    this.publish();
  }

  private publish(): number {
    const revision = this.list.publish(this.columns.keys());
    this.status.wakeScan();
    return revision;
  }

  /** Drops entries that are too old to be dated. */
  private forget(): void {
    this.rings.forEach((ring, source) => {
      ring.drain(() => undefined);
      this.losses[source] = ring.losses;
      this.latest[source].clear();
    });
    Atomics.store(this.list.words, ListWord.settled, NONE);
    this.waiting = [];
    this.pumpedUs = this.nowUs();
  }

  /** The cells that change in one instant go together, so that no word is seen half changed. */
  private deliver(entries: readonly Entry[]): void {
    const cells = new Set<number>();
    let instantUs = 0;
    const flush = (): void => {
      for (const cell of cells) for (const column of this.columns.get(cell) ?? []) this.compare(column, instantUs);
      cells.clear();
    };
    for (const { atUs, address, value, source } of entries) {
      if (atUs !== instantUs || address === REPORTED || cells.has(address)) flush();
      instantUs = atUs;
      if (address === REPORTED) {
        this.reported[source] = value;
        this.startFollowers(atUs);
      } else if (this.columns.has(address)) {
        this.mirror[address] = value;
        cells.add(address);
      }
    }
    flush();
  }

  private startFollowers(atUs: number): void {
    for (const [follower, revision] of this.starting) {
      if (Math.min(...this.reported) < revision) continue;
      this.starting.delete(follower);
      const values = (this.followers.get(follower) ?? []).map((column) => this.update(column, this.read(column), atUs));
      follower.start(atUs, values);
    }
  }

  private compare(column: Column, atUs: number): void {
    const { bytes: before } = column;
    if (!before) return;
    const bytes = this.read(column);
    if (bytes.every((byte, at) => byte === before[at])) return;
    const value = this.update(column, bytes, atUs);
    column.follower.change(column.atUs, column.index, value);
  }

  private read({ follower, index }: Column): Uint8Array {
    return copyPlace(this.mirror, placeOf(follower.points[index]));
  }

  private update(column: Column, bytes: Uint8Array, atUs: number): Value {
    column.bytes = bytes;
    column.atUs = Math.max(column.atUs, atUs);
    return decodeValue(column.follower.points[column.index], bytes, this.shared.cpu.stringEncoding);
  }
}
