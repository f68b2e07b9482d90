// A controller to read and write by name: the gateway that runs a folder, or any CPU that speaks MC protocol.
import type { Value } from '../../runtime/points/values';
import type { Inspection } from '../interface/inspection';

/** Methods throw `CommandError`. After a loss the next call connects again, but a write is never sent twice. */
export interface TargetClient {
  /** For messages. */
  readonly name: string;
  read(names: readonly string[]): Promise<Value[]>;
  /** A read, with what else is known of the CPU and of each name. */
  inspect(names: readonly string[]): Promise<Inspection>;
  write(values: readonly (readonly [name: string, value: string])[]): Promise<void>;
  close(): void;
}
