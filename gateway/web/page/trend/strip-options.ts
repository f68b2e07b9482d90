// How uPlot draws one strip. It sets styles only through the DOM, so the Content-Security-Policy allows it.
import uPlot from 'uplot';
import type { PlotData } from './plot-data';
import { GAP_TITLES, type Span } from './recording';
import { timeText } from './times';

/** The plot's area starts and ends this far inside a strip. trend.css has the same figures. */
export const AXIS_PX = 56;
export const RIGHT_PX = 12;

const TICKS_MS = [1, 2, 5, 10, 20, 50, 100, 200, 500].concat(
  [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400].map((seconds) => seconds * 1000),
);
const PEN_COLOURS = ['--accent', '--warn', '--forced', '--danger', '--text'];
const PEN_DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3]];

export type StripKind = 'bit' | 'number' | 'time';

/** What a strip shows now. */
export interface Scene {
  readonly data: PlotData;
  readonly view: Span;
  readonly trigger?: number;
}

/** No two of the first twenty pens are alike, and no two neighbours have the same dashes. */
export const penOf = (kind: StripKind, at: number): { colour: string; dash: number[] } => ({
  colour: kind === 'bit' ? '--on' : PEN_COLOURS[at % PEN_COLOURS.length],
  dash: PEN_DASHES[at % PEN_DASHES.length],
});

const token = (name: string): string => getComputedStyle(document.documentElement).getPropertyValue(name);

/** Steps, in which a pulse is a line however short it is. uPlot's own would clip one that lies beside a gap. */
const steps: uPlot.Series.PathBuilder = (plot, index) => {
  const [stroke, fill] = [new Path2D(), new Path2D()];
  const floor = Math.round(plot.valToPos(0, 'y', true));
  let pen: { x: number; y: number } | undefined;
  plot.data[0].forEach((time, at) => {
    const level = plot.data[index][at];
    const x = Math.round(plot.valToPos(time, 'x', true));
    if (pen) {
      stroke.lineTo(x, pen.y);
      fill.rect(pen.x, pen.y, x - pen.x, floor - pen.y);
    }
    const next = typeof level === 'number' ? { x, y: Math.round(plot.valToPos(level, 'y', true)) } : undefined;
    if (next) stroke[pen ? 'lineTo' : 'moveTo'](x, next.y);
    pen = next;
  });
  return { stroke, fill };
};

function drawMarks(plot: uPlot, { data, trigger = NaN }: Scene, origin: number): void {
  const { ctx, bbox } = plot;
  const ratio = uPlot.pxRatio;
  const xOf = (time: number): number => plot.valToPos(time - origin, 'x', true);
  ctx.save();
  ctx.font = `${11 * ratio}px ${token('--font')}`;
  ctx.textAlign = 'center';
  ctx.textBaseline = 'middle';
  ctx.lineWidth = ratio;
  for (const { from, to, cause } of data.gaps) {
    const [left, width] = [xOf(from), Math.max(2 * ratio, xOf(to) - xOf(from))];
    ctx.fillStyle = '#8888883a';
    ctx.fillRect(left, bbox.top, width, bbox.height);
    ctx.fillStyle = token('--muted');
    if (ctx.measureText(GAP_TITLES[cause]).width < width)
      ctx.fillText(GAP_TITLES[cause], left + width / 2, bbox.top + bbox.height / 2);
  }
  const x = xOf(trigger);
  if (x >= bbox.left && x <= bbox.left + bbox.width) {
    ctx.strokeStyle = token('--danger');
    ctx.setLineDash([4 * ratio, 3 * ratio]);
    ctx.stroke(new Path2D(`M${x} 0V${ctx.canvas.height}`));
  }
  ctx.restore();
}

function levelRange(least: number | null, greatest: number | null): uPlot.Range.MinMax {
  if (least === null || greatest === null) return [0, 1];
  // uPlot cannot put ticks on a range that is a tiny part of its values.
  const margin = Math.max((greatest - least) * 0.08, Math.abs(greatest) * 1e-9) || 1;
  const around = least === greatest ? Math.max(margin, 1) : margin;
  return [least - around, greatest + around];
}

function levelText(level: number): string {
  const text = String(Number(level.toPrecision(12)));
  return text.length <= 7 ? text : level.toExponential(1);
}

/** Times are given to uPlot from the trigger, if there is one, so that the grid starts there. */
export function stripOptions(
  kind: StripKind,
  pens: number,
  scene: () => Scene,
): Omit<uPlot.Options, 'width' | 'height'> {
  const origin = (): number => scene().trigger ?? 0;
  const axis: uPlot.Axis = {
    stroke: () => token('--muted'),
    font: `11px ${token('--font')}`,
    grid: { stroke: () => token('--border'), width: 1 },
    ticks: { show: false },
  };
  const timeAxis: uPlot.Axis = {
    ...axis,
    size: kind === 'time' ? 24 : 0,
    space: 96,
    incrs: TICKS_MS,
    values: (_plot, ticks, _axis, _space, step) =>
      ticks.map((tick) => (kind === 'time' ? timeText(scene(), tick + origin(), step < 1000) : '')),
  };
  const levelAxis: uPlot.Axis = { ...axis, size: AXIS_PX, space: 24, values: (_plot, ticks) => ticks.map(levelText) };
  const pen = (at: number): uPlot.Series => ({
    stroke: () => token(penOf(kind, at).colour),
    fill: kind === 'bit' ? () => token('--on-soft') : undefined,
    dash: penOf(kind, at).dash.map((length) => length * uPlot.pxRatio),
    width: 1.5,
    paths: steps,
    points: { show: false },
  });
  return {
    legend: { show: false },
    // One cursor lies over all the strips.
    cursor: { show: false },
    padding: kind === 'number' ? [6, RIGHT_PX, 6, 0] : [0, RIGHT_PX, 0, AXIS_PX],
    scales: {
      x: { time: false, range: () => [scene().view.from - origin(), scene().view.to - origin()] },
      y: { range: kind === 'number' ? (_plot, least, greatest) => levelRange(least, greatest) : [-0.35, 1.35] },
    },
    axes: [timeAxis, kind === 'number' ? levelAxis : { show: false }],
    series: [{}, ...Array.from({ length: pens }, (_, at) => pen(at))],
    hooks: { draw: kind === 'time' ? [] : [(plot) => drawMarks(plot, scene(), origin())] },
  };
}
