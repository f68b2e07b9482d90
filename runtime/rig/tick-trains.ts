import { FIXED_AREAS } from '../memory/layout';
import { safeLevels } from '../scan/io-plan';
import { addUs, TICK_US, usBetween, type PinPort } from '../scan/ports';
import type { SharedState } from '../scan/shared-state';
import { NONE, StatusBlock } from '../scan/status';
import type { TickInputs } from '../scan/tick-inputs';
import type { TickWatch } from './tick-watch';
import { Ending, Field, Route, TRAIN_SLOTS, TrainTable } from './train-table';
import { isOutput } from './watch-list';

const { X, Y } = FIXED_AREAS;
const HALF_TICK_US = TICK_US >> 1;

/** The tick's end of the rig's trains. Lateness stretches a level and is never made up, so no pulse is too short to see. */
export class TickTrains {
  private readonly table: TrainTable;
  private readonly status: StatusBlock;
  private readonly safePins: number;
  private readonly scanUs: number;

  constructor(
    shared: SharedState,
    private readonly pins: PinPort | undefined,
    private readonly inputs: TickInputs,
    private readonly watch: TickWatch,
  ) {
    this.table = new TrainTable(shared.rig.trains);
    this.status = new StatusBlock(shared.status);
    this.safePins = safeLevels(shared.plan.outputs);
    this.scanUs = Math.max(shared.cpu.scanUs, TICK_US);
  }

  /** After the inputs have been drained, so that a force which ends a train has the last word. */
  play(deadline: number): void {
    const { table } = this;
    if (table.isIdle) return;
    for (let slot = 0; slot < TRAIN_SLOTS; slot++) {
      if (!table.hold(slot)) continue;
      const address = table.get(slot, Field.address);
      const route = table.get(slot, Field.route);
      if (isOutput(address) && !this.status.isDriving()) table.end(slot, Ending.stopped);
      if (table.get(slot, Field.ending) === Ending.none) this.advance(slot, route, deadline);
      if (route === Route.pin && this.watch.isReporting && this.status.isDriving())
        this.watch.output(address - Y.address, table.level(slot, table.get(slot, Field.begun)));
      if (table.letGo(slot)) continue;
      if (route === Route.pin && !this.status.isDriving())
        this.pins?.writeOutputs(this.safePins, table.get(slot, Field.pin));
      table.free(slot);
    }
  }

  private advance(slot: number, route: number, deadline: number): void {
    const { table } = this;
    if (table.get(slot, Field.dueAt) === NONE) {
      // The force that the train rides on may still be in the queue, so the first edge waits for the next tick.
      table.set(slot, Field.dueAt, addUs(deadline, TICK_US));
      table.set(slot, Field.lostEdges, this.inputs.lostEdges);
    } else if (route === Route.input) {
      this.advanceInput(slot, deadline);
    } else if (usBetween(table.get(slot, Field.dueAt), this.watch.now()) >= -HALF_TICK_US) {
      if (route === Route.scan && !this.isShown(slot)) return;
      const level = this.begin(slot, this.watch.now());
      if (level === NONE || route === Route.scan) return;
      this.watch.output(table.get(slot, Field.address) - Y.address, level);
      const pin = table.get(slot, Field.pin);
      this.pins?.writeOutputs(level === 1 ? pin : 0, pin);
    }
  }

  /** As with a real pin, a tick takes all the edges since the last, each with its own stamp. */
  private advanceInput(slot: number, now: number): void {
    const { table, inputs } = this;
    if (inputs.lostEdges !== table.get(slot, Field.lostEdges)) return table.end(slot, Ending.lost);
    for (;;) {
      const dueAt = table.get(slot, Field.dueAt);
      const lateUs = usBetween(dueAt, now);
      if (lateUs < 0) return;
      const begun = table.get(slot, Field.begun);
      if (begun > 0 && table.holdUs(slot, begun) >= this.scanUs && !this.isShown(slot)) return;
      const stamp = lateUs < TICK_US ? dueAt : now;
      const level = this.begin(slot, stamp);
      if (level === NONE) return;
      inputs.force(table.get(slot, Field.address) - X.address, level, stamp);
    }
  }

  /** Gives the next level, or NONE at the end of the last. */
  private begin(slot: number, stamp: number): number {
    const { table } = this;
    const begun = table.get(slot, Field.begun) + 1;
    if (begun > table.get(slot, Field.levels)) {
      table.end(slot, Ending.played);
      return NONE;
    }
    table.set(slot, Field.begun, begun);
    table.set(slot, Field.dueAt, addUs(stamp, table.holdUs(slot, begun)));
    return table.level(slot, begun);
  }

  private isShown(slot: number): boolean {
    return this.table.get(slot, Field.shown) === this.table.get(slot, Field.begun);
  }
}
