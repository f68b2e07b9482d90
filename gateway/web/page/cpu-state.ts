import type { StatusView } from '../api/types';
import type { IconName, Tone } from './components';

export interface CpuState {
  readonly word: string;
  readonly tone: Tone;
  readonly icon: IconName;
}

export const NO_DATA: CpuState = { word: 'NO DATA', tone: 'neutral', icon: 'offline' };

export function cpuStateOf({ mode, stopCause, error }: StatusView): CpuState {
  if (stopCause === 'error') return { word: 'ERROR', tone: 'danger', icon: 'warning' };
  if (mode !== 'run') return { word: mode.toUpperCase(), tone: 'warn', icon: mode };
  return error ? { word: 'RUN, ERROR', tone: 'warn', icon: 'warning' } : { word: 'RUN', tone: 'on', icon: 'run' };
}
