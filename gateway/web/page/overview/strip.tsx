import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Reading } from '../../api/types';
import { useIsLive } from '../live';

const SAMPLE_MS = 200;
export const STRIP_SECONDS = 20;
const SAMPLES = (STRIP_SECONDS * 1000) / SAMPLE_MS;

/** By name, the latest last. NaN stands for a time with no live value. */
type History = ReadonlyMap<string, readonly number[]>;

/** What this page has shown of late. It costs the gateway nothing, and misses short pulses, as the eye would. */
export function useHistory(readings: ReadonlyMap<string, Reading>): History {
  const [history, setHistory] = useState<History>(new Map());
  const latest = useRef(readings);
  latest.current = readings;
  const isRecording = useIsLive() && readings.size > 0;
  useEffect(() => {
    if (!isRecording) return undefined;
    let past: History = new Map();
    const timer = setInterval(() => {
      past = new Map(
        [...latest.current].map(([name, { value, lost }]) => [
          name,
          [...(past.get(name) ?? []).slice(1 - SAMPLES), typeof value === 'number' && !lost ? value : NaN],
        ]),
      );
      setHistory(past);
    }, SAMPLE_MS);
    return () => clearInterval(timer);
  }, [isRecording]);
  return history;
}

export function Strip({ samples = [], isBit }: { samples?: readonly number[]; isBit?: boolean }): VNode {
  const known = samples.filter(Number.isFinite);
  const [low, high] = isBit ? [0, 1] : [Math.min(...known), Math.max(...known)];
  let [line, area] = ['', ''];
  samples.forEach((sample, at) => {
    if (Number.isNaN(sample)) return;
    const x = SAMPLES - samples.length + at;
    const y = high === low ? 8 : (15 - (14 * (sample - low)) / (high - low)).toFixed(1);
    line += Number.isFinite(samples[at - 1]) ? `V${y}h1` : `M${x} ${y}h1`;
    if (isBit && sample) area += `M${x} 1h1v14h-1z`;
  });
  return (
    <svg
      class={isBit ? 'strip tone-on' : 'strip tone-accent'}
      viewBox={`0 0 ${SAMPLES} 16`}
      preserveAspectRatio="none"
      aria-hidden="true"
    >
      <path class="strip-track" d={`M0 15H${SAMPLES}`} />
      <path class="strip-area" d={area} />
      <path d={line} />
    </svg>
  );
}
