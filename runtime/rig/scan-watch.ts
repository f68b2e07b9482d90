import { FIXED_AREAS } from '../memory/layout';
import type { OutputImage, OutputTap } from '../memory/output-image';
import { IO_POINTS } from '../memory/slot-set';
import type { Clock } from '../scan/ports';
import { NONE, type StatusBlock } from '../scan/status';
import { ChangeRing, REPORTED } from './change-ring';
import type { RigPlan } from './plan';
import { ListWord, MOST_CELLS, WatchList } from './watch-list';

/** The scan's share of a watch: each Y that it drives itself, and everything that is neither X nor Y. */
export class ScanWatch implements OutputTap {
  private readonly list: WatchList;
  private readonly ring: ChangeRing;
  private readonly points = new Int16Array(IO_POINTS);
  private readonly cells = new Int32Array(MOST_CELLS);
  /** What was last reported for each, or NONE. */
  private readonly levels = new Int8Array(IO_POINTS);
  private readonly values = new Int16Array(MOST_CELLS);
  private pointCount = 0;
  private cellCount = 0;
  private revision = 0;
  /** Of the batch under way, or NONE. */
  private stamp = NONE;

  constructor(
    plan: RigPlan,
    private readonly bytes: Uint8Array,
    private readonly outputs: OutputImage,
    private readonly status: StatusBlock,
    private readonly clock: Clock,
  ) {
    this.list = new WatchList(plan.list);
    this.ring = new ChangeRing(plan.scanChanges);
  }

  /** Between scans. */
  sample(): void {
    if (this.list.words[ListWord.revision] !== this.revision) return this.adopt();
    if (this.cellCount === 0) return;
    this.compareCells();
    this.commit();
  }

  outputsChanged(): void {
    this.compareOutputs();
    this.commit();
  }

  noteOnlineChange(): void {
    Atomics.add(this.list.words, ListWord.programs, 1);
  }

  private adopt(): void {
    const { list, outputs } = this;
    const revision = Atomics.load(list.words, ListWord.revision);
    if ((revision & 1) === 1) return;
    this.cellCount = list.words[ListWord.cellCount];
    for (let at = 0; at < this.cellCount; at++) this.cells[at] = list.cells[at];
    this.pointCount = 0;
    for (let y = 0; y < IO_POINTS; y++) {
      if (list.outputs[y] === 0) continue;
      outputs.track(y);
      this.points[this.pointCount++] = y;
    }
    this.levels.fill(NONE, 0, this.pointCount);
    this.values.fill(NONE, 0, this.cellCount);
    outputs.tap = this.pointCount > 0 ? this : undefined;
    if (Atomics.load(list.words, ListWord.revision) !== revision) return;
    this.revision = revision;
    this.compareOutputs();
    this.compareCells();
    this.push(REPORTED, revision);
    this.commit();
    Atomics.store(list.words, ListWord.adopted, revision);
  }

  private compareOutputs(): void {
    const { outputs, levels } = this;
    const isTripped = this.status.isTripped();
    for (let at = 0; at < this.pointCount; at++) {
      const y = this.points[at];
      // The tick reports a point for as long as it has it.
      const level = outputs.isLent(y) ? NONE : isTripped ? outputs.safeLevel(y) : outputs.driven[y];
      if (level !== levels[at] && level !== NONE) this.push(FIXED_AREAS.Y.address + y, level);
      levels[at] = level;
    }
  }

  private compareCells(): void {
    const { bytes, cells, values } = this;
    for (let at = 0; at < this.cellCount; at++) {
      if (bytes[cells[at]] === values[at]) continue;
      values[at] = bytes[cells[at]];
      this.push(cells[at], values[at]);
    }
  }

  private push(address: number, value: number): void {
    if (this.stamp === NONE) this.stamp = this.clock.now();
    this.ring.push(address, value, this.stamp);
  }

  private commit(): void {
    this.ring.commit();
    this.stamp = NONE;
  }
}
