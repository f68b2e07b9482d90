import type { VNode } from 'preact';
import type { TrendSeries } from '../../trend/types';
import { Bit, Button, DeviceLink } from '../components';
import { isBit, type Level } from './recording';
import { penOf } from './strip-options';

interface Props {
  series: TrendSeries;
  level: Level;
  /** Its place among the pens of a shared scale. */
  pen?: number;
  remove?: (name: string) => void;
}

function PenSample({ pen }: { pen: number }): VNode {
  const { colour, dash } = penOf('number', pen);
  return (
    <svg class="trend-pen" viewBox="0 0 28 4" aria-hidden="true" style={{ stroke: `var(${colour})` }}>
      <path d="M0 2h28" stroke-dasharray={dash.join(' ') || undefined} />
    </svg>
  );
}

export function Legend({ series, level, pen, remove }: Props): VNode {
  const { name, comment } = series;
  return (
    <div class="trend-legend" role="group" aria-label={name}>
      <div class="trend-name">
        <div class="clip">
          {pen !== undefined && <PenSample pen={pen} />}
          <DeviceLink name={name} />
        </div>
        <div class="small muted clip wide-only" title={comment}>
          {comment}
        </div>
      </div>
      <span class="trend-level mono">{level === null ? '–' : isBit(series) ? <Bit value={level} /> : level}</span>
      {remove && <Button kind="quiet" icon="close" label={`Remove ${name}`} onClick={() => remove(name)} />}
    </div>
  );
}
