// One page that needs no other file, no network and no script.
import { counted } from '../../common/output';
import type { CaseResult } from '../result';
import type { CaseTrace, Failure } from '../trace/case-trace';
import { failureCharts } from './chart';
import { showTime } from './figures';
import { STYLE } from './html-style';
import { markup, type Content, type Markup } from './markup';
import type { ReportSection, RunReport } from './run-report';
import { tally } from './text';

const LISTED_STEPS = 8;
const SYMBOLS = { passed: '✓', failed: '✗', skipped: '–' };

const KEY = markup`<p class="key soft">
<span><svg><path class="expected" d="M0 6H26"/></svg>expected</span>
<span><svg><path class="line" d="M0 11H9V1H18V11H26"/></svg>actual</span>
<span><svg><path class="dense" d="M3 1H23V11H3Z"/></svg>many changes</span>
<span><svg><path class="unknown" d="M0 0H26V12H0Z"/></svg>not seen</span></p>`;

/** What the page shows of a failed case's trace. It is drawn when the case ends, so that no trace has to be kept. */
export function failureDetail(trace: CaseTrace, failure: Failure): Markup {
  const steps = trace.steps.slice(-LISTED_STEPS).map(({ number, line, text, fromUs }) => {
    const hasFailed = number === failure.step.number;
    return markup`<tr class="${hasFailed && 'failed'}"><td class="tight number">${hasFailed && '✗ '}${number}</td>
<td class="tight number">${line}</td><td class="tight number">${showTime(fromUs)}</td><td><code>${text}</code></td></tr>\n`;
  });
  const left = trace.stepCount - trace.steps.length;
  return markup`${failureCharts(trace, failure)}${KEY}<p class="key soft">${trace.method}</p>
<table class="steps"><tr><th class="tight number">Step</th><th class="tight number">Line</th><th class="tight number">Began</th><th></th></tr>
${steps}</table>${left > 0 && markup`<p class="key soft">${counted(left, 'later step')} did not run.</p>`}`;
}

export function htmlReport(report: RunReport, detailOf: (result: CaseResult) => Markup | undefined): string {
  const { target, results, sections = [] } = report;
  const counts = tally(results);
  const [style, headline] = verdictOf(report);
  const count = (outcome: CaseResult['outcome']): Markup =>
    markup`<li><b class="${counts[outcome] > 0 && outcome}">${counts[outcome]}</b>${SYMBOLS[outcome]} ${outcome}</li>`;
  const failures = results.map(
    (result, at) => result.outcome === 'failed' && failureSection(result, at, detailOf(result)),
  );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${headline} - rungate test</title><style>${STYLE}</style></head><body>
<svg class="patterns" aria-hidden="true"><pattern id="unknown" width="6" height="6" patternUnits="userSpaceOnUse"><path class="hatch" d="M0 6L6 0"/></pattern></svg>
<header><div><h1 class="${style}">${headline}</h1>
<p class="soft"><code>rungate test</code> on ${target}</p></div>
<ul class="counts">${count('passed')}${count('failed')}${count('skipped')}</ul></header>
<main>${caseTable(results)}
${failures}${sections.map(extraSection)}</main></body></html>
`.text;
}

function verdictOf({ results, isInterrupted }: RunReport): [style: string, headline: string] {
  const { passed, failed } = tally(results);
  if (isInterrupted) return ['failed', 'The run did not finish'];
  if (failed > 0) return ['failed', `${failed} of ${counted(results.length, 'case')} failed`];
  return passed === 0 ? ['failed', 'No case ran'] : ['passed', `${counted(passed, 'case')} passed`];
}

function caseTable(results: readonly CaseResult[]): Markup {
  const rows = results.map(({ name, file, outcome, message, elapsedUs }, at): Content => {
    const heading = file !== results[at - 1]?.file && markup`<tr><th colspan="3"><code>${file}</code></th></tr>\n`;
    const shown = outcome === 'failed' ? markup`<a href="#case-${at + 1}">${name}</a>` : name;
    return markup`${heading}<tr><td class="tight ${outcome}">${SYMBOLS[outcome]} ${outcome}</td>
<td>${shown}${outcome === 'skipped' && markup` <span class="soft">(${message})</span>`}</td>
<td class="tight number soft">${outcome !== 'skipped' && showTime(elapsedUs)}</td></tr>\n`;
  });
  return markup`<section><h2>Cases</h2><table>${rows}</table></section>`;
}

function failureSection({ name, file, line, message }: CaseResult, at: number, detail?: Markup): Markup {
  return markup`<section class="failure" id="case-${at + 1}"><h2><span class="failed">✗</span> ${name}</h2>
<p class="soft"><code>${file}:${line}</code></p><pre>${message}</pre>
${detail}</section>
`;
}

function extraSection({ title, summary, columns, rows }: ReportSection): Markup {
  const head = markup`<tr>${columns.map((column) => markup`<th>${column}</th>`)}</tr>\n`;
  const body = rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td><code>${cell}</code></td>`)}</tr>\n`);
  return markup`<section><h2>${title}</h2><p>${summary}</p>${rows.length > 0 && markup`<table>${head}${body}</table>`}</section>
`;
}
