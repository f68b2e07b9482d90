// How a new project reaches the scan thread.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { CompiledProject } from '../../../runtime/compiler/compiled';

let collect: (() => void) | undefined;

/** An old module's machine code is freed only by a collection in each thread that held it, and a scan causes none. */
export function garbageCollector(): () => void {
  // Not on import, since a new flag makes V8 refuse the code cache for every module after this one.
  if (!collect) setFlagsFromString('--expose-gc');
  return (collect ??= runInNewContext('gc') as () => void);
}

/** Leaves out the lists that grow with the steps, since the scan stands still while its thread unpacks a message. */
export function forScanThread(compiled: CompiledProject): CompiledProject {
  const stored = compiled.stored.filter(({ kind }) => kind === 'label' || kind === 'retained-label');
  return { ...compiled, stored, labels: [], coils: [], sites: [] };
}
