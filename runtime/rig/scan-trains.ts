import { UNFORCED } from '../memory/force-set';
import { FIXED_AREAS } from '../memory/layout';
import { DeviceAccess } from '../scan/device-access';
import type { IoRefresh } from '../scan/io-refresh';
import type { StatusBlock } from '../scan/status';
import type { RigPlan } from './plan';
import { Ending, Field, Route, Stage, TRAIN_SLOTS, TrainTable } from './train-table';
import { isInput, isLabel, isOutput, ListWord, WatchList } from './watch-list';

const { X, Y } = FIXED_AREAS;

/** The scan's end of the rig's trains. One on an X or a Y rides on a force, whose level follows the tick's. */
export class ScanTrains {
  private readonly table: TrainTable;
  private readonly list: WatchList;
  private readonly access: DeviceAccess;
  private readonly place = { shape: 0, address: 0, detail: 0, length: 1 };
  private readonly byte = new Uint8Array(1);

  constructor(
    plan: RigPlan,
    private readonly io: IoRefresh,
    private readonly status: StatusBlock,
  ) {
    this.table = new TrainTable(plan.trains);
    this.list = new WatchList(plan.list);
    this.access = new DeviceAccess(io);
  }

  /** Between scans: starts what has been asked for, and ends what is over. */
  serve(): void {
    const { table } = this;
    if (table.isIdle) return;
    for (let slot = 0; slot < TRAIN_SLOTS; slot++) {
      const stage = table.get(slot, Field.stage);
      if (stage === Stage.asked) this.start(slot);
      else if (stage === Stage.leaving) this.reclaim(slot);
      else if (stage === Stage.playing && table.get(slot, Field.ending) !== Ending.none) this.finish(slot);
    }
  }

  /** Takes the tick's levels: all of them at input refresh, and those of X for a direct read in mid scan. */
  follow(isRefresh: boolean): void {
    const { table } = this;
    if (table.isIdle) return;
    for (let slot = 0; slot < TRAIN_SLOTS; slot++) {
      if (table.get(slot, Field.stage) !== Stage.playing) continue;
      const begun = table.get(slot, Field.begun);
      if (begun === table.get(slot, Field.shown)) continue;
      const address = table.get(slot, Field.address);
      // The tick has made this edge already, so none is queued.
      if (isInput(address)) this.io.inputs.forces.set(address - X.address, table.level(slot, begun));
      else if (isRefresh) this.show(slot, table.level(slot, begun));
      if (isRefresh) table.set(slot, Field.shown, begun);
    }
  }

  /** Ends the trains on the addresses from `first` up to `end`. */
  cut(first: number, end: number, ending: number): void {
    const { table } = this;
    if (table.isIdle) return;
    for (let slot = 0; slot < TRAIN_SLOTS; slot++) {
      const stage = table.get(slot, Field.stage);
      const address = table.get(slot, Field.address);
      if ((stage !== Stage.asked && stage !== Stage.playing) || address < first || address >= end) continue;
      table.end(slot, ending);
      if (stage === Stage.playing) this.finish(slot);
    }
  }

  private start(slot: number): void {
    const { table, io } = this;
    const address = table.get(slot, Field.address);
    const forces = isInput(address) ? io.inputs.forces : isOutput(address) ? io.outputs.forces : undefined;
    const point = address - (isInput(address) ? X.address : Y.address);
    if (forces && !forces.has(point)) table.end(slot, Ending.overridden);
    if (isOutput(address) && !this.status.isDriving()) table.end(slot, Ending.stopped);
    if (isLabel(address, io.memory.layout) && table.get(slot, Field.programs) !== this.list.words[ListWord.programs])
      table.end(slot, Ending.moved);
    if (table.get(slot, Field.ending) !== Ending.none) return table.set(slot, Field.stage, Stage.done);

    this.access.read(this.placeOf(slot), this.byte, 0);
    const pin = isOutput(address) && io.outputs.pinBit(point) !== 0 ? io.outputs.handOver(point) : 0;
    table.set(slot, Field.before, forces ? forces.level(point) : this.byte[0]);
    table.set(slot, Field.pin, pin);
    table.set(slot, Field.route, isInput(address) ? Route.input : pin !== 0 ? Route.pin : Route.scan);
    table.set(slot, Field.stage, Stage.playing);
    table.grant(slot);
  }

  // The lease goes first: an edge that the tick is making at this moment then comes before what is done here.
  private finish(slot: number): void {
    const { table } = this;
    table.revoke(slot);
    table.set(slot, Field.stage, Stage.leaving);
    const ending = table.get(slot, Field.ending);
    const address = table.get(slot, Field.address);
    if (ending === Ending.played) {
      if (table.get(slot, Field.route) !== Route.scan)
        this.show(slot, table.level(slot, table.get(slot, Field.levels)));
    } else if (ending !== Ending.overridden) {
      // Half a train must not be left standing, to be driven again at the next RUN.
      this.show(slot, isInput(address) || isOutput(address) ? UNFORCED : table.get(slot, Field.before));
    }
    // A force that overrides the train is yet to be made, and the pin must not move before it.
    if (ending !== Ending.overridden) this.reclaim(slot);
  }

  private reclaim(slot: number): void {
    const { table } = this;
    if (!table.revoke(slot)) return;
    if (table.get(slot, Field.route) === Route.pin)
      this.io.outputs.takeBack(table.get(slot, Field.address) - Y.address);
    table.set(slot, Field.stage, Stage.done);
  }

  private show(slot: number, level: number): void {
    const address = this.table.get(slot, Field.address);
    if (isInput(address)) return this.io.inputs.force(address - X.address, level);
    if (isOutput(address)) return this.io.outputs.force(address - Y.address, level);
    this.byte[0] = level;
    this.access.write(this.placeOf(slot), this.byte, 0);
  }

  private placeOf(slot: number): ScanTrains['place'] {
    const { table, place } = this;
    place.shape = table.get(slot, Field.shape);
    place.address = table.get(slot, Field.address);
    place.detail = table.get(slot, Field.detail);
    return place;
  }
}
