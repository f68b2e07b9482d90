// The quick commands load this file, so each kind of target is loaded only when it is asked for.
import type { Command } from 'commander';
import { createRequire } from 'node:module';
import { withClientOptions, type ClientOptions } from '../control/options';
import { LocalTarget } from './local-target';
import type * as Mc from './mc-target';
import type { TargetClient } from './target-client';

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
