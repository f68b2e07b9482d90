import type { DeviceMemory } from '../memory/device-memory';
import type { PulseChannels } from '../pulse/pulse-channels';
import type { ErrorRecord } from '../scan/error-record';
import type { Interrupts } from '../scan/interrupts';
import type { IoRefresh } from '../scan/io-refresh';
import type { Programs } from '../scan/programs';
import type { RoutingTable } from '../scan/routing-table';
import type { SpecialDevices } from '../scan/special-devices';
import type { Surroundings } from '../surroundings/surroundings';
import type { Transfers } from '../transfers/transfers';

/** The controller, as compiled code and instructions see it. Nothing here may allocate or block. */
export interface Cpu {
  readonly memory: DeviceMemory;
  readonly pulses: PulseChannels;
  readonly special: SpecialDevices;
  readonly errors: ErrorRecord;
  readonly surroundings: Surroundings;
  readonly transfers: Transfers;
  readonly io: IoRefresh;
  readonly interrupts: Interrupts;
  readonly routes: RoutingTable;
  /** Another object after an online change. */
  readonly programs: Programs;

  /**
   * Records an error at `CompiledProject.sites[site]`. It returns when the scan should go on with the next
   * instruction; otherwise it throws a ready-made object, which unwinds the program.
   */
  raise(code: number, site: number): void;
  /** Called between rungs while `Register.attention` is set: runs interrupt programs, or throws after a trip. */
  attend(): void;
  /** Called when a loop has used up its fuel. Attends, and throws when the watchdog time has passed. */
  refuel(): void;
  /** WDT: the watchdog time starts again. */
  restartWatchdog(): void;
  /** The STOP instruction. Throws. */
  stop(): void;
  /** DX and RFS: refreshes these X points now. */
  refreshInputs(first: number, count: number): void;
  /** DY, DELTA and RFS: drives these Y points now. */
  refreshOutputs(first: number, count: number): void;
  /** These bytes of buffer memory were written, so the module must get them even if they did not change. */
  noteBufferWrite(address: number, bytes: number): void;
}
