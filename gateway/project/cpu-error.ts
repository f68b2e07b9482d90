import { errorMeaning } from '../../runtime/instructions/error-codes';
import type { CpuError } from '../../runtime/scan/status';
import { where } from './file-diagnostics';
import type { Project } from './project';

/** What an error means, and the instruction, module or peer that raised it. */
export function describeError({ code, site, module }: CpuError, { compiled, plan }: Project): string {
  const source = site === undefined ? '' : ` (${compiled.sites[site].what} at ${where(compiled.sites[site])})`;
  if (module === undefined) return errorMeaning(code) + source;
  const peer = plan.cpus?.peers[module - plan.modules.length];
  return `${errorMeaning(code)} (${peer ? `CPU ${peer.number}` : `module ${plan.modules[module].name}`})`;
}
