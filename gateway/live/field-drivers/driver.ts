import type { SharedState } from '../../../runtime/scan/shared-state';
import type { Log } from '../../common/log';
import type { ModuleStatus, SimulatedModule } from '../../interface/gateway';
import type { Project } from '../../project/project';

/** What serves some of a project's modules, on the main thread. */
export interface FieldBuses {
  /** Settles, in a bounded time, once each module has had its safe values and its first poll, or has failed to answer. */
  ready(): Promise<void>;
  /** What the pollers know beyond the modules' images. */
  status(): ModuleStatus[];
  /** Lets a module of its own that waits for a command back in. Gives the reason when it cannot. */
  rejoin?(name: string): string | undefined;
  simulated?(name: string): SimulatedModule | undefined;
  /** Sends the safe values, in a bounded time. Gives the modules that did not confirm them. */
  stop(): Promise<string[]>;
}

/**
 * Starts serving its own modules, or gives nothing when it has none. It must touch nothing real when
 * `shared.plan.simulated`. A missing device is logged and tried again, never thrown.
 */
export type FieldDriver = (project: Project, shared: SharedState, log: Log) => FieldBuses | undefined;
