// On CPU 1,
// passes: MOV U3E1\G2048 U3E0\G2048
// fails:  MOV U3E0\G2048 U3E1\G2048
import { whyUnreadable } from '../../cpus/areas';
import { describeRanges, rangeHolding, touches, WRITABLE } from '../../cpus/memory-map';
import type { Diagnostics } from '../../diagnostics';
import { sharedUses, type SharedUse } from '../shared-uses';
import type { Subject } from './check';

export function sharedMemory({ bodies, layout }: Subject, diagnostics: Diagnostics): void {
  if (!layout.cpus) return;
  for (const use of sharedUses(bodies, layout)) {
    const { cpu, first, count, isWrite, isCertain, span } = use;
    const words = `${describeRanges([use])} of CPU ${cpu.number}`;
    const why = isWrite ? whyUnwritable(use) : undefined;
    if (why) diagnostics.error('shared-memory', span, `${isCertain ? words : 'This'} cannot be written: ${why}.`);
    else if (isCertain && !rangeHolding(cpu.ranges, first, count))
      diagnostics.error('shared-memory', span, `${words} cannot be read: ${whyUnreadable(cpu, first, count)}`);
  }
}

function whyUnwritable({ cpu, first, count, isCertain, isCpuKnown }: SharedUse): string | undefined {
  if (isCpuKnown && !cpu.isOwn) return `only CPU ${cpu.number} writes its shared memory`;
  if (!isCertain) return undefined;
  if (!rangeHolding(WRITABLE, first, count)) return `a program writes only ${describeRanges(WRITABLE)}`;
  return touches(cpu.sent, first, count) ? 'cpus.auto_refresh writes there' : undefined;
}
