// Widens what is refreshed of each peer to all that the programs read.
import { checkProject } from '../../runtime/compiler/check/project';
import type { CompileInput } from '../../runtime/compiler/compiled';
import { bodiesOf } from '../../runtime/compiler/lint/walk';
import { sharedUses } from '../../runtime/compiler/shared-uses';
import { Storage } from '../../runtime/compiler/storage';
import { cpuHolding } from '../../runtime/cpus/areas';
import { describeRanges, merged, rangeHolding, READABLE, type WordRange } from '../../runtime/cpus/memory-map';
import { Diagnostics } from '../../runtime/diagnostics';
import { sizeOf } from '../../runtime/memory/data-types';
import type { CpuArea, Layout } from '../../runtime/memory/layout';
import type { CpusSettings } from './sections/cpus';

/** Addresses stay as they are. A peer whose `ranges` the project file gives is left alone. */
export function withUsedRanges(input: CompileInput, cpus: CpusSettings | undefined, diagnostics: Diagnostics): Layout {
  const { layout } = input;
  const open = new Set(cpus?.peers.filter(({ hasRanges }) => !hasRanges).map(({ number }) => number));
  if (open.size === 0) return layout;
  const withRanges = (rangesOf: (cpu: CpuArea) => readonly WordRange[]): Layout => ({
    ...layout,
    cpus: layout.cpus?.map((cpu) => (open.has(cpu.number) ? { ...cpu, ranges: rangesOf(cpu) } : cpu)),
  });
  const whole = withRanges(() => READABLE);
  // The real check comes later, and reports the programs' mistakes.
  const { programs, labels } = checkProject({ ...input, layout: whole }, new Storage(whole), new Diagnostics());
  const reads = sharedUses(bodiesOf(programs), whole).filter(({ cpu, isWrite }) => open.has(cpu.number) && !isWrite);
  const labelled = labels.flatMap(({ address, type }) => {
    const cpu = cpuHolding(whole, address);
    return cpu ? { cpu, first: (address - cpu.buffer.address) / 2, count: Math.ceil(sizeOf(type) / 2) } : [];
  });
  const used = [...reads, ...labelled.filter(({ first, count }) => rangeHolding(READABLE, first, count))];
  const widened = withRanges(({ number, ranges }) =>
    merged([...ranges, ...used.filter(({ cpu }) => cpu.number === number)]),
  );
  for (const { number, ranges } of widened.cpus ?? []) {
    const unbounded = reads.find(({ cpu, isBounded }) => cpu.number === number && !isBounded);
    if (!unbounded) continue;
    const message =
      `Only the running program knows how far this reads, so ${describeRanges(ranges)} of CPU ${number} are refreshed. ` +
      `Fewer words arrive sooner: name them in cpus.peers.${number}.ranges.`;
    diagnostics.warn('wide-refresh', unbounded.span, message);
  }
  return widened;
}
