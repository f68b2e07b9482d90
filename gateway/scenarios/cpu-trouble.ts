import type { Mode, StopCause } from '../../runtime/scan/status';

interface CpuState {
  readonly mode: Mode;
  readonly stopCause?: StopCause | null;
  readonly error?: { readonly code: number; readonly message: string } | null;
}

/** Why the CPU is not running, or its last error, as a sentence; nothing while it is healthy. */
export function cpuTrouble({ mode, stopCause, error }: CpuState): string | undefined {
  const state = `The CPU is in ${mode.toUpperCase()}`;
  if (error) return `${state} after error ${error.code}: ${error.message}.`;
  if (stopCause === 'instruction') return `${state}, by its STOP instruction.`;
  return mode === 'run' ? undefined : `${state}.`;
}
