import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { Level } from './recording';
import { stripOptions, type Scene, type StripKind } from './strip-options';

interface Props {
  kind: StripKind;
  /** Of the scene's data, with their names. */
  pens: readonly { readonly column: number; readonly name: string }[];
  scene: Scene;
  width: number;
}

function heightOf(kind: StripKind, pens: number): number {
  return kind === 'number' ? Math.max(132, pens > 1 ? 280 : 0, pens * 48) : kind === 'bit' ? 44 : 26;
}

function summary(name: string, levels: readonly Level[]): string {
  const known = levels.filter((level) => level !== null);
  return `${name}: ${known.length > 0 ? `lowest ${Math.min(...known)}, highest ${Math.max(...known)}` : 'no values'}`;
}

/** One uPlot: a bit's lane, numbers on a scale, or the time axis. */
export function Strip({ kind, pens, scene, width }: Props): VNode {
  const element = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const latest = useRef(scene);
  latest.current = scene;
  const height = heightOf(kind, pens.length);
  const columns = pens.map(({ column }) => scene.data.columns[column]);

  useLayoutEffect(() => {
    const options = { ...stripOptions(kind, pens.length, () => latest.current), width, height };
    const made = (plot.current = new uPlot(options, undefined, element.current ?? undefined));
    return () => made.destroy();
  }, [kind, pens.length, width]);

  useLayoutEffect(() => {
    plot.current?.setData([scene.data.times.map((time) => time - (scene.trigger ?? 0)), ...columns]);
  }, [kind, pens.map(({ column }) => column).join(), width, scene]);

  const label = pens.map(({ name }, at) => summary(name, columns[at])).join('; ');
  return <div ref={element} class="trend-plot" role="img" aria-label={label || 'Time axis'} />;
}
