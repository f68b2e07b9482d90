// The running gateway, as its services see it. The quick commands load this file too, so it imports only types.
import type { EventEmitter } from 'node:events';
import type { Location } from '../../runtime/memory/location';
import type { PlantFault } from '../../runtime/plant/plant-view';
import type { ModuleBusSide } from '../../runtime/memory/module-image';
import type { Point } from '../../runtime/points/point';
import type { Value } from '../../runtime/points/values';
import type { Reason } from '../../runtime/pulse/refusals';
import type { Activity } from '../../runtime/scan/activity';
import type { Clear } from '../../runtime/scan/clear';
import type { DeviceWrite } from '../../runtime/scan/requests';
import type { RoutingTable } from '../../runtime/scan/routing-table';
import type { SharedState } from '../../runtime/scan/shared-state';
import type { CpuStatus, ModeRequest, Mode, StopCause } from '../../runtime/scan/status';
import type { Log } from '../common/log';
import type { Project } from '../project/project';
import type { Audit } from './audit-log';
import type { PeerStatus } from './peer';
import type { PeerRegistry } from './peer-registry';
import type { Recording } from './recording';
import type { RigHost } from './rig';
import type { Taps } from './taps';

export const MODE_REQUESTS: readonly ModeRequest[] = ['run', 'stop', 'pause', 'reset'];

export interface ErrorStatus {
  readonly code: number;
  /** The meaning, and the place where there is one. */
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
}

/** An entry of the error history. Trouble of the gateway itself, such as a crash, has no code. */
export interface PastError extends Omit<ErrorStatus, 'code'> {
  readonly code: number | null;
  /** ISO 8601, by the system's clock. */
  readonly first: string;
  readonly last: string;
  readonly count: number;
}

/** A module on a real bus also has the figures of its poller. */
export interface ModuleStatus {
  readonly name: string;
  readonly online: boolean;
  readonly state?: string;
  readonly awaitsRejoin?: boolean;
  readonly requests?: number;
  readonly errors?: number;
  readonly roundTripUs?: number | null;
  readonly lastFault?: string | null;
  /** The loop that serves its bus has stopped turning, which no fault of a module or a cable can cause. */
  readonly stalled?: boolean;
}

/** A pulse instruction whose command was on, but which did not start. */
export interface PulseRefusal {
  readonly reason: Reason;
  /** The instruction, its place and the cause. */
  readonly message: string;
  readonly file: string;
  readonly line: number;
}

export interface Force {
  /** Such as `Y10`. */
  readonly device: string;
  readonly value: number;
  readonly source: string;
  /** ISO 8601, by the system's clock. */
  readonly since: string;
  /** It ends with the client that made it. */
  readonly owned: boolean;
}

export interface Status {
  readonly name: string;
  readonly pid: number;
  readonly simulated: boolean;
  /** The tick thread runs under SCHED_FIFO. */
  readonly realTime: boolean;
  readonly mode: Mode;
  /** Why the CPU is not in RUN. */
  readonly stopCause: StopCause | null;
  readonly error: ErrorStatus | null;
  /** Why state cannot be saved, for as long as that is so. */
  readonly storageAlarm?: string;
  /** Why the plant of a simulation has stopped. */
  readonly plantFault?: PlantFault;
  /** What UMSG shows. */
  readonly message: string | null;
  readonly scan: { readonly count: number; readonly meanUs: number; readonly maxUs: number; readonly overruns: number };
  /** How long after their deadlines the ticks and the scans began. */
  readonly lateness: CpuStatus['lateness'];
  /** Input edges that the kernel dropped before the tick could read them. */
  readonly lostEdges: number;
  /** Since the last reset or online change. */
  readonly pulseRefusals: readonly PulseRefusal[];
  /** Inputs first, each kind by number. */
  readonly forces: readonly Force[];
  readonly modules: readonly ModuleStatus[];
  /** Other CPUs, and the stations of links and routes. */
  readonly peers: readonly PeerStatus[];
}

export type Reloaded =
  | { readonly changed: true; readonly programs: readonly string[]; readonly warnings: readonly string[] }
  | { readonly changed: false; readonly errors: string; readonly restartKeys: readonly string[] };

export interface GatewayEvents {
  /** Other programs run now, after a reload or a PLOADP. Labels may have moved, changed their type or gone. */
  reload: [project: Project];
  mode: [mode: Mode, cause: StopCause | null];
  cpuError: [error: ErrorStatus];
  message: [message: string | null];
  module: [module: ModuleStatus];
  /** A peer's state has changed. */
  peer: [peer: PeerStatus];
  /** All the forces, after each change. */
  forces: [forces: readonly Force[]];
}

/** A module whose device a test plays. */
export interface SimulatedModule {
  setConnected(connected: boolean): void;
  /** Of a module that exchanges frames: bytes arrive, one to a character. */
  receive?(bytes: string): void;
  /** Hears each frame that such a module sends. */
  onSent?: (bytes: string) => void;
}

/** A request that cannot be met. The message is for whoever asked; nothing has changed. */
export class Refused extends Error {}

/** A method that cannot do as asked throws `Refused`. */
export interface Gateway {
  readonly project: Project;
  readonly stateDir: string;
  readonly log: Log;
  /** The log for what clients can cause at any rate. */
  readonly audit: Audit;
  /** For showing and logging. A state that lasts only a moment may pass without an event. */
  readonly events: EventEmitter<GatewayEvents>;
  /** One-scan pulses, and captures at END. */
  readonly taps: Taps;
  /** Trains on the tick, and changes with their stamps. */
  readonly rig: RigHost;
  readonly peers: PeerRegistry;
  /** Where the copies of other CPUs' shared memory go, and where transfers to them come from. */
  readonly cpuImages: Pick<SharedState, 'peers' | 'transfers' | 'layout' | 'wasm'>;
  /** As the programs have left it. */
  readonly routes: Pick<RoutingTable, 'find'>;

  /** Finds a device or label. A service that reads the same ones again and again keeps the result. */
  point(name: string): Point;
  /** The values between one pair of scans. A Y is the level driven in the field. */
  read(points: readonly Point[]): Promise<Value[]>;
  /** Writes all the values between one pair of scans, or none of them. With a `source`, it is logged. */
  write(values: readonly (readonly [Point, string])[], source?: string): Promise<void>;
  /** As `read` and `write`, for the bytes of devices, which a reload does not move. Servers use `ServerAccess`. */
  readRaw(locations: readonly Location[]): Promise<Uint8Array[]>;
  writeRaw(writes: readonly DeviceWrite[]): Promise<void>;
  /** Starts each in turn, and has what they ask of the CPU served between the same two scans. */
  together(asks: readonly (() => Promise<unknown>)[]): Promise<void>;
  /** For the one service that feeds this entry of `plan.modules`. */
  busSide(name: string): ModuleBusSide;
  /** A module for which no device is there, since the I/O is simulated. */
  simulatedModule(name: string): SimulatedModule | undefined;
  /** `source` says who asks, for the log. */
  setMode(mode: ModeRequest, source: string): Promise<void>;
  /** Clears an error that did not stop the CPU or, in STOP, memory. Servers use `ServerAccess`. */
  clear(what: Clear): Promise<void>;
  /**
   * Holds X and Y points at these levels, all or none. An `owner` is any object that stands for a client: it cannot
   * take over another's force, and must be passed to `unforce('all', ...)` when that client has gone.
   */
  force(values: readonly (readonly [Point, string])[], source: string, owner?: object): Promise<void>;
  /** With an `owner`, releases only its own. Gives the devices that were released. */
  unforce(points: readonly Point[] | 'all', source: string, owner?: object): Promise<string[]>;
  /** Gives back to the plant the inputs that writes took from it, and names them. With no plant there are none. */
  releaseInputs(points: readonly Point[] | 'all'): Promise<string[]>;
  /** Lets a module that waits for a command back in. One that is online is left as it is. */
  rejoin(name: string, source: string): void;
  /** Reads the project again and swaps its programs in between two scans, or changes nothing. */
  reload(source: string): Promise<Reloaded>;
  /** Starts the one recording that there can be, with a buffer of this size. */
  record(bufferKb: unknown, forUs?: unknown): Promise<Recording>;
  status(): Status;
  activity(): Activity;
  /** The error history, the latest last. */
  errors(): readonly PastError[];
}

export type StopService = () => void | Promise<void>;

/** Something that runs beside the controller, such as a server. It gives nothing when the project does not use it. */
export type Service = (gateway: Gateway) => Promise<StopService | undefined>;
