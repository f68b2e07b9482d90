import { FIXED_AREAS } from '../memory/layout';
import { IO_POINTS } from '../memory/slot-set';
import { addUs, TICK_US, type Clock } from '../scan/ports';
import { NONE } from '../scan/status';
import type { TickInputs } from '../scan/tick-inputs';
import { ChangeRing, REPORTED } from './change-ring';
import type { RigPlan } from './plan';
import { ListWord, WatchList } from './watch-list';

/** The tick's share of a watch: every X, and each Y that the tick drives. One tick is `begin`, edges, `finish`. */
export class TickWatch {
  /** In this tick every level must be given, changed or not. */
  isReporting = false;
  isActive = false;
  private readonly list: WatchList;
  private readonly ring: ChangeRing;
  private revision = 0;
  private lostEdges = 0;
  private deadline = 0;
  private lastDeadline = NONE;
  private outputStamp = NONE;

  /** With no clock, a tick takes no time. */
  constructor(
    plan: RigPlan,
    private readonly clock: Pick<Clock, 'now'> | undefined,
  ) {
    this.list = new WatchList(plan.list);
    this.ring = new ChangeRing(plan.tickChanges);
  }

  begin(deadline: number, inputs: TickInputs): void {
    const { words } = this.list;
    this.lastDeadline = this.isActive ? this.deadline : NONE;
    this.deadline = deadline;
    this.outputStamp = NONE;
    this.isActive = words[ListWord.isActive] !== 0;
    if (!this.isActive) return;
    const revision = Atomics.load(words, ListWord.adopted);
    this.isReporting = revision !== this.revision;
    this.revision = revision;
    this.lostEdges = inputs.lostEdges;
  }

  /** The time at which this tick writes its outputs. Taken before the write, so that no effect precedes its cause. */
  now(): number {
    if (this.outputStamp === NONE) this.outputStamp = this.clock === undefined ? this.deadline : this.clock.now();
    return this.outputStamp;
  }

  input(x: number, level: number, stamp: number): void {
    if (this.isActive && this.list.inputs[x] !== 0) this.ring.push(FIXED_AREAS.X.address + x, level, stamp);
  }

  output(y: number, level: number): void {
    if (this.isActive && this.list.outputs[y] !== 0) this.ring.push(FIXED_AREAS.Y.address + y, level, this.now());
  }

  finish(inputs: TickInputs): void {
    if (!this.isActive) return;
    const { list, ring } = this;
    if (inputs.lostEdges !== this.lostEdges && list.inputs.includes(1)) ring.noteLoss();
    if (this.isReporting) {
      for (let x = 0; x < IO_POINTS; x++) this.input(x, inputs.levels[x], this.now());
      ring.push(REPORTED, this.revision, this.now());
      this.isReporting = false;
    }
    ring.commit();
    // The kernel may hand an edge over one read late.
    const settled = addUs(this.lastDeadline === NONE ? this.deadline : this.lastDeadline, -TICK_US);
    Atomics.store(list.words, ListWord.settled, settled);
  }
}
