// One signal's line in a timing chart.
import type { Row } from '../trace/case-trace';
import { merged, type Change } from '../trace/wave';
import { showValue } from './figures';
import { markup, type Markup } from './markup';

const DIGIT_WIDTH = 6.2;
const NUMBER = String.raw`(-?[\d.]+(?:e[-+]?\d+)?)`;
const EXACT = new RegExp(String.raw`^${NUMBER}(?: \(H\w+\))?(?: within |$)`);
const BOUND = new RegExp(`at (?:least|most) ${NUMBER}(?= |$)`, 'g');

/** The stretch of time that a chart shows, and where. */
export interface TimeAxis {
  readonly fromUs: number;
  readonly toUs: number;
  readonly usPerPixel: number;
  /** Where the lines stop: a little past `toUs`, so that the last values show. */
  readonly endX: number;
  x(atUs: number): number;
}

export interface Lane {
  readonly top: number;
  readonly bottom: number;
  /** Where the line of the expected value starts. */
  readonly expectedX: number;
}

export const rounded = (pixels: number): number => Math.round(pixels * 10) / 10;

export function drawWave(row: Row, axis: TimeAxis, { top, bottom, expectedX }: Lane): Markup {
  const [first, ...later] = row.wave.between(axis.fromUs, axis.toUs);
  const changes = [first, ...merged(later, () => 2 * axis.usPerPixel)];
  const isBit = row.signal.kind === 'bit';
  const expected = expectedLevels(row);
  const [least, greatest] = isBit ? [0, 1] : rangeOf(changes, expected);
  const y = (value: number): number => {
    const share = greatest === least ? 0.5 : (value - least) / (greatest - least);
    return rounded(bottom - Math.min(1, Math.max(0, share)) * (bottom - top));
  };
  const drawn = { line: '', high: '', dense: '', unknown: '' };
  const labels: Markup[] = [];
  let isJoined = false;
  changes.forEach(({ atUs, lastUs, value, low, high }, at) => {
    const [from, settled] = [axis.x(atUs), axis.x(lastUs)];
    const to = at + 1 < changes.length ? axis.x(changes[at + 1].atUs) : axis.endX;
    if (low < high) drawn.dense += `M${from} ${y(low)}V${y(high)}H${settled}V${y(low)}Z`;
    if (Number.isNaN(value)) drawn.unknown += `M${settled} ${top}H${to}V${bottom}H${settled}Z`;
    else {
      drawn.line += `${isJoined ? `H${settled}V` : `M${settled} `}${y(value)}H${to}`;
      if (isBit && value !== 0) drawn.high += `M${settled} ${top}H${to}V${bottom}H${settled}Z`;
      const text = showValue(value);
      if (!isBit && to - settled > text.length * DIGIT_WIDTH + 6)
        labels.push(
          markup`<text class="value" x="${rounded(settled + 4)}" y="${rounded(y(value) - 3.5)}">${text}</text>`,
        );
    }
    isJoined = !Number.isNaN(value);
  });
  const paths = (['unknown', 'high', 'dense', 'line'] as const).map(
    (part) => drawn[part] !== '' && markup`<path class="${part}" d="${drawn[part]}"/>`,
  );
  const wanted = expected.map((level) => markup`<path class="expected" d="M${expectedX} ${y(level)}H${axis.endX}"/>`);
  const scale = !isBit && labels.length < changes.length / 2 && least < greatest;
  const ends = (value: number): Markup =>
    markup`<text class="value end" x="${axis.x(axis.fromUs) - 4}" y="${y(value) + 3}">${showValue(value)}</text>`;
  return markup`${paths}${wanted}${labels}${scale && [least, greatest].map(ends)}`;
}

function rangeOf(changes: readonly Change[], expected: readonly number[]): [number, number] {
  const values = [...changes.flatMap(({ low, high }) => [low, high]), ...expected].filter(Number.isFinite);
  return values.length === 0 ? [0, 0] : [Math.min(...values), Math.max(...values)];
}

/** The value, or the ends of the range, that a step wanted of this signal. */
function expectedLevels({ finding, isCompared }: Row): number[] {
  if (!finding || !isCompared) return [];
  const exact = EXACT.exec(finding.expected);
  return (exact ? [exact] : [...finding.expected.matchAll(BOUND)]).map(([, level]) => Number(level));
}
