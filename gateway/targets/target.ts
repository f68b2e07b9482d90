// A controller to read and write by name: the gateway that runs a folder, or any CPU that speaks MC protocol.
// The quick commands load this file, so each kind of target is loaded only when it is asked for.
import type { Command } from 'commander';
import { createRequire } from 'node:module';
import type { Value } from '../../runtime/points/values';
import { withClientOptions, type ClientOptions } from '../control/options';
import type { Inspection } from '../interface/inspection';
import { LocalTarget } from './local-target';
import type * as Mc from './mc-target';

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

export interface TargetOptions extends ClientOptions {
  readonly target?: string;
}

export function withTargetOptions(command: Command): Command {
  return withClientOptions(command).option('--target <URL>', 'another gateway or a real CPU, as mc://HOST:PORT');
}

/** Connects at the first call. With an MC target, the folder only gives labels, comments and the string encoding. */
function openTarget({ directory, target }: TargetOptions): TargetClient {
  if (target === undefined) return new LocalTarget(directory);
  const { McTarget } = createRequire(__filename)('./mc-target') as typeof Mc;
  return new McTarget(target, directory);
}

export async function usingTarget<Result>(
  options: TargetOptions,
  use: (target: TargetClient) => Promise<Result>,
): Promise<Result> {
  const target = openTarget(options);
  try {
    return await use(target);
  } finally {
    target.close();
  }
}
