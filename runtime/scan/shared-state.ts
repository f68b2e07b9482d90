import { createPeerImages, type PeerImage } from '../cpus/peer-image';
import { DeviceMemory } from '../memory/device-memory';
import { ForceSet } from '../memory/force-set';
import type { Layout } from '../memory/layout';
import { createModuleImage, type ModuleImage } from '../memory/module-image';
import { IO_POINTS } from '../memory/slot-set';
import type { CompiledPlant } from '../plant/compiled-plant';
import { ChannelTable } from '../pulse/channel-table';
import { RefusalList } from '../pulse/refusals';
import { allocateRig, type RigPlan } from '../rig/plan';
import type { RecordingLink } from '../recording/link';
import type { CpuSettings } from '../settings';
import { emptySurroundings, type SurroundingsPlan } from '../surroundings/plan';
import { allocateTransfers, type TransferPlan } from '../transfers/transfers';
import { PROGRAM_STATE_BYTES } from './activity';
import { EdgeQueue } from './edge-queue';
import type { IoPlan } from './io-plan';
import { Mailbox } from './mailbox';
import { RoutingTable } from './routing-table';
import type { Resumption } from './snapshots';
import { StatusBlock } from './status';

/**
 * Everything that the three threads share. The main thread makes it and passes it to both workers as it is.
 * It then wraps `new StatusBlock(shared.status)`, `new RequestClient(shared)` and, for each module on a bus,
 * `new ModuleBusSide(shared.modules[i], status)`.
 */
export interface SharedState {
  readonly cpu: CpuSettings;
  readonly plan: IoPlan;
  readonly layout: Layout;
  readonly wasm: WebAssembly.Memory;
  readonly status: SharedArrayBuffer;
  readonly modules: readonly ModuleImage[];
  /** The other CPUs, in rising order. The main thread wraps each in a `PeerSide`. */
  readonly peers: readonly PeerImage[];
  readonly mailbox: SharedArrayBuffer;
  readonly channels: SharedArrayBuffer;
  readonly refusals: SharedArrayBuffer;
  readonly routes: SharedArrayBuffer;
  /** See `readActivity`. */
  readonly programStates: SharedArrayBuffer;
  /** The level of each X as the scan knows it, and the edges of those that are not pins. */
  readonly inputLevels: SharedArrayBuffer;
  readonly inputEdges: SharedArrayBuffer;
  /** Each backs a `ForceSet`. */
  readonly forces: Readonly<Record<'X' | 'Y', SharedArrayBuffer>>;
  readonly surroundings: SurroundingsPlan;
  readonly rig: RigPlan;
  readonly transfers: TransferPlan;
  /** Set before the threads start, by a gateway that keeps state. */
  resumption?: Resumption;
  /** Set before the threads start. It runs only where the I/O is simulated. */
  plant?: CompiledPlant;
  /** Set before the threads start, by a gateway that can be recorded. */
  recording?: RecordingLink;
}

export function createSharedState(
  cpu: CpuSettings,
  plan: IoPlan,
  layout: Layout,
  surroundings: SurroundingsPlan = emptySurroundings(),
): SharedState {
  return {
    cpu,
    plan,
    layout,
    wasm: new DeviceMemory(layout).wasm,
    status: StatusBlock.allocate(),
    modules: plan.modules.map(createModuleImage),
    peers: createPeerImages(layout),
    mailbox: Mailbox.allocate(),
    channels: ChannelTable.allocate(),
    refusals: RefusalList.allocate(),
    routes: RoutingTable.allocate(plan.routes),
    programStates: new SharedArrayBuffer(PROGRAM_STATE_BYTES),
    inputLevels: new SharedArrayBuffer(IO_POINTS),
    inputEdges: EdgeQueue.allocate(),
    forces: { X: ForceSet.allocate(), Y: ForceSet.allocate() },
    surroundings,
    rig: allocateRig(),
    transfers: allocateTransfers(layout),
  };
}
