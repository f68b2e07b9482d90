// The timing charts of a failure. Every mark has a shape or a word, so that none depends on colour.
import type { CaseTrace, Failure, Row, StepRun } from '../trace/case-trace';
import { fitted, showTime, showValue } from './figures';
import { markup, type Content, type Markup } from './markup';
import { drawWave, rounded, type TimeAxis } from './wave-drawing';

const WIDTH = 1040;
const PLOT = { left: 215, right: 800, overrun: 36 } as const;
const VERDICT_X = PLOT.right + PLOT.overrun + 12;
const Top = { steps: 24, rows: 48 } as const;
const Height = { bit: 26, number: 42, mark: 18, axis: 26 } as const;
const Columns = { name: 25, besideScale: 22, verdict: 27 } as const;
/** More than these in a close-up could not be told apart. */
const MOST_EDGES = 200;
const SHORTEST_US = 10_000;
const FIRST_SAMPLE_US = 100_000;

/** The close-up of a failure, and the whole case when that shows much more. */
export function failureCharts(trace: CaseTrace, failure: Failure): Markup {
  const [fromUs, toUs] = closeUp(trace, failure);
  const isWhole = toUs - fromUs > 0.6 * trace.endUs;
  const whole = (): Markup => figure(trace, failure, 0, trace.endUs);
  if (isWhole) return whole();
  return markup`${figure(trace, failure, fromUs, toUs)}
<details><summary>The whole case</summary>${whole()}</details>`;
}

/** From before the step that led to the failure, or for an invariant from before its signals' last change. */
function closeUp({ steps, rows, endUs }: CaseTrace, { step, atUs, isViolation }: Failure): [number, number] {
  const lastChanges = rows.flatMap(({ finding, wave }) =>
    finding ? (wave.changes.findLast((change) => change.atUs > 0 && change.atUs < atUs)?.atUs ?? []) : [],
  );
  const timed = steps.filter(({ fromUs, toUs }) => toUs - fromUs > 2000);
  const leadUs = step.toUs - step.fromUs > 2000 ? step.fromUs : ((timed.at(-2) ?? timed.at(-1))?.fromUs ?? 0);
  const causeUs = isViolation && lastChanges.length > 0 ? Math.max(...lastChanges) : Math.min(leadUs, atUs);
  const crowdedUs = rows.map(({ signal, wave }) =>
    signal.kind === 'bit' ? (wave.between(0, atUs).at(-MOST_EDGES)?.atUs ?? -Infinity) : -Infinity,
  );
  const spanUs = Math.max(Math.min(1.25 * (atUs - causeUs), atUs - Math.max(...crowdedUs)), SHORTEST_US);
  return [Math.max(0, Math.round(atUs - spanUs)), Math.min(endUs, Math.round(atUs + spanUs / 4))];
}

function figure(trace: CaseTrace, failure: Failure, fromUs: number, toUs: number): Markup {
  const usPerPixel = Math.max(toUs - fromUs, 1) / (PLOT.right - PLOT.left);
  const x = (atUs: number): number =>
    rounded(PLOT.left + (Math.min(Math.max(atUs, fromUs), toUs) - fromUs) / usPerPixel);
  const axis: TimeAxis = { fromUs, toUs, usPerPixel, x, endX: x(toUs) + PLOT.overrun };
  const moves = ({ wave }: Row): boolean => {
    const changes = wave.between(fromUs, toUs);
    // A live trace starts a moment after its case.
    return (
      changes.length > (Number.isNaN(changes[0].value) && changes[1]?.atUs < FIRST_SAMPLE_US ? 2 : 1) ||
      changes.some(({ low, high }) => low < high)
    );
  };
  const quiet = trace.rows.filter((row) => !row.finding && !moves(row));
  const shown = [...trace.rows.filter((row) => row.finding), ...trace.rows.filter((row) => !row.finding && moves(row))];
  const steady = quiet
    .filter(({ wave }) => !Number.isNaN(wave.valueAt(toUs)))
    .map((row) => markup`<span>${nameOf(row)} = ${showValue(row.wave.valueAt(toUs))}</span> `);
  return markup`<figure><div class="scrolls">${chart(shown, trace.steps, failure, axis)}</div>
${steady.length > 0 && markup`<figcaption>Unchanged in this chart: ${steady}</figcaption>`}</figure>`;
}

function chart(rows: readonly Row[], steps: readonly StepRun[], failure: Failure, axis: TimeAxis): Markup {
  let bottom: number = Top.rows;
  const lanes = rows.map((row) => {
    const top = bottom;
    bottom += Height[row.signal.kind === 'bit' ? 'bit' : 'number'] + (row.finding ? Height.mark : 0);
    return lane(row, failure, axis, top, bottom);
  });
  const { step, atUs, isViolation } = failure;
  const [stepX, failureX] = [axis.x(step.fromUs), axis.x(atUs)];
  const what = isViolation ? `invariant broken in step ${step.number}` : `step ${step.number} failed`;
  const title = `${what} at ${showTime(atUs)}`;
  const isLeft = failureX < PLOT.left + 200;
  return markup`<svg viewBox="0 0 ${WIDTH} ${bottom + Height.axis}" role="img" aria-label="Timing chart: ${title}">
<rect class="during" x="${stepX}" y="${Top.rows}" width="${rounded(axis.x(step.toUs) - stepX)}" height="${bottom - Top.rows}"/>
${timeScale(axis, bottom)}
<text class="heading" x="8" y="${Top.steps + 13}">step</text>
<text class="heading" x="${VERDICT_X}" y="${Top.steps + 13}">at the failure</text>
${steps.map((each) => stepBox(each, each.number === step.number, axis))}
${lanes}
<path class="moment" d="M${failureX} 18V${bottom}"/><path class="pointer" d="M${failureX} 20l-6 -11h12Z"/>
<text class="bad ${isLeft ? '' : 'end'}" x="${rounded(failureX + (isLeft ? 11 : -11))}" y="17">${title}</text>
</svg>`;
}

/** The step's band already shows its time limit. */
function brief(expected: string): string {
  return expected.replace(/ within .*/, '').replace(/^at least (\S+) and at most /, '$1 to ');
}

function nameOf({ signal: { name, label } }: Row): string {
  return label === undefined ? name : `${name} ${label}`;
}

function lane(row: Row, failure: Failure, axis: TimeAxis, top: number, bottom: number): Markup {
  const { signal, finding, wave } = row;
  const isBit = signal.kind === 'bit';
  const middle = (top + bottom) / 2 + 4;
  const expectedX = axis.x(failure.step.fromUs);
  const inset = isBit ? (bottom - top - 15) / 2 : 6;
  const drawn = drawWave(row, axis, { top: top + (isBit ? inset : 15), bottom: bottom - inset, expectedX });
  const verdict = (y: number, style: string, text: string): Markup =>
    markup`<text class="${style}" x="${VERDICT_X}" y="${y}">${fitted(text, Columns.verdict)}</text>`;
  const verdicts =
    finding && !failure.isViolation
      ? [
          verdict(middle - 7, '', `expected ${brief(finding.expected)}`),
          verdict(middle + 8, 'bad', `got ${finding.actual}`),
        ]
      : verdict(middle, finding ? 'bad' : '', showValue(wave.valueAt(failure.atUs)));
  const name = fitted(`${finding ? '✗ ' : ''}${nameOf(row)}`, isBit ? Columns.name : Columns.besideScale);
  return markup`<g class="${finding ? 'lane marked' : 'lane'}"><title>${nameOf(row)}${signal.comment && `: ${signal.comment}`}</title>
<path class="rule" d="M0 ${bottom}H${WIDTH}"/><text class="${finding ? 'bad' : ''}" x="8" y="${middle}">${name}</text>${drawn}${verdicts}</g>
`;
}

function stepBox({ number, text, fromUs, toUs }: StepRun, hasFailed: boolean, axis: TimeAxis): Content {
  if (toUs < axis.fromUs || fromUs > axis.toUs) return undefined;
  const [left, width] = [axis.x(fromUs), rounded(axis.x(toUs) - axis.x(fromUs))];
  if (width < 2 && !hasFailed) return undefined;
  const columns = Math.floor((width - 8) / 6.2);
  const label = columns > 6 ? fitted(`${number} ${text}`, columns) : columns >= String(number).length && number;
  return markup`<g class="${hasFailed ? 'step failed' : 'step'}"><title>${number}: ${text}</title><rect x="${left}" y="${Top.steps}" width="${Math.max(width, 2)}" height="18" rx="2"/><text x="${rounded(left + 4)}" y="${Top.steps + 13}">${label}</text></g>`;
}

function timeScale({ fromUs, toUs, usPerPixel, x }: TimeAxis, bottom: number): Markup[] {
  const leastUs = Math.max(usPerPixel * 75, 1);
  const decade = 10 ** Math.floor(Math.log10(leastUs));
  const everyUs = decade * ([1, 2, 5].find((factor) => factor * decade >= leastUs) ?? 10);
  const marks: Markup[] = [];
  for (let atUs = Math.ceil(fromUs / everyUs) * everyUs; atUs <= toUs; atUs += everyUs) {
    marks.push(
      markup`<path class="rule" d="M${x(atUs)} ${Top.rows}V${bottom + 5}"/><text class="time" x="${x(atUs)}" y="${bottom + 18}">${showTime(atUs, toUs)}</text>`,
    );
  }
  return marks;
}
