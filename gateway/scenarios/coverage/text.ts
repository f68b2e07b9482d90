import { harmless } from '../../common/output';
import type { ReportSection } from '../reports/run-report';
import type { Count, CoverageReport, Gap } from './coverage';

function describeCount({ exercised, total, percent }: Count): string {
  return total === 0 ? 'no rung or branch to exercise' : `${exercised} of ${total} exercised (${percent}%)`;
}

export function describeGap({ message, inside }: Gap): string {
  return inside === 0 ? message : `${message} (and ${inside} more inside)`;
}

/** Each file's count and gaps, then the count of them all. */
export function coverageText(report: CoverageReport): string {
  const lines = report.files.flatMap((each) => [
    `${each.file}: ${describeCount(each)}`,
    ...each.gaps.map((gap) => `  ${each.file}:${gap.line}:${gap.column}: ${describeGap(gap)}`),
  ]);
  return ['', ...lines, `coverage: ${describeCount(report)}`].map((line) => harmless(line)).join('\n');
}

export function coverageSection(report: CoverageReport): ReportSection {
  return {
    title: 'Coverage',
    summary: describeCount(report),
    columns: ['Place', 'Not exercised'],
    rows: report.files.flatMap(({ file, gaps }) => gaps.map((gap) => [`${file}:${gap.line}`, describeGap(gap)])),
  };
}
