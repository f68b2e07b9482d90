import type { CaseResult } from '../result';
import { markup, type Markup } from './markup';
import type { RunReport } from './run-report';
import { tally } from './text';

/** One suite for each file. Times are those of the target's clock, so two virtual runs give the same report. */
export function junitReport({ target, results, isInterrupted }: RunReport): string {
  const property = (name: string, value: string): Markup => markup`<property name="${name}" value="${value}"/>`;
  const suites = [...new Set(results.map(({ file }) => file))].map((file) => {
    const cases = results.filter((result) => result.file === file);
    return markup`  <testsuite name="${file}" ${totals(cases)}>
    <properties>${property('target', target)}${isInterrupted && property('interrupted', 'true')}</properties>
${cases.map(testCase)}  </testsuite>
`;
  });
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="rungate on ${target}" ${totals(results)}>
${suites}</testsuites>
`.text;
}

function totals(results: readonly CaseResult[]): Markup {
  const { failed, skipped } = tally(results);
  const seconds = results.reduce((sum, { elapsedUs }) => sum + Math.round(elapsedUs), 0) / 1e6;
  return markup`tests="${results.length}" failures="${failed}" errors="0" skipped="${skipped}" time="${seconds}"`;
}

function testCase({ name, file, line, outcome, message, elapsedUs }: CaseResult): Markup {
  const start = markup`    <testcase name="${name}" classname="${file}" file="${file}" line="${line}" time="${Math.round(elapsedUs) / 1e6}"`;
  if (outcome === 'passed') return markup`${start}/>\n`;
  const element = outcome === 'failed' ? 'failure' : 'skipped';
  return markup`${start}><${element} message="${message.split('\n', 1)[0]}">${message}</${element}></testcase>\n`;
}
