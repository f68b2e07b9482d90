import { ChangeRing } from './change-ring';
import { TrainTable } from './train-table';
import { WatchList } from './watch-list';

/** The shared memory of the test rig. Its pages stay untouched until the rig is used. */
export interface RigPlan {
  readonly list: SharedArrayBuffer;
  readonly scanChanges: SharedArrayBuffer;
  readonly tickChanges: SharedArrayBuffer;
  readonly trains: SharedArrayBuffer;
}

export function allocateRig(): RigPlan {
  return {
    list: WatchList.allocate(),
    scanChanges: ChangeRing.allocate(),
    tickChanges: ChangeRing.allocate(),
    trains: TrainTable.allocate(),
  };
}
