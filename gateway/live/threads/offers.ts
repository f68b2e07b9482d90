// How a new project reaches the scan thread.
import type { CompiledProject } from '../../../runtime/compiler/compiled';

/** Leaves out the lists that grow with the steps, since the scan stands still while its thread unpacks a message. */
export function forScanThread(compiled: CompiledProject): CompiledProject {
  const stored = compiled.stored.filter(({ kind }) => kind === 'label' || kind === 'retained-label');
  return { ...compiled, stored, labels: [], coils: [], sites: [] };
}
