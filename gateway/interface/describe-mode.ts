import type { Mode, StopCause } from '../../runtime/scan/status';

export const CAUSES: Readonly<Record<StopCause, string>> = {
  switch: 'as cpu.start asks',
  'remote-contact': 'by its remote contact',
  remote: 'on request',
  instruction: 'by the STOP instruction',
  error: 'after an error',
  crash: 'since the gateway crashed and cpu.after_crash is stop',
};

/** The mode, and outside RUN why that is and how to start the CPU. */
export function describeMode(mode: Mode, cause: StopCause | null): string {
  if (cause === null) return mode.toUpperCase();
  return `${mode.toUpperCase()}, ${CAUSES[cause]}; "rungate mode ${cause === 'error' ? 'reset' : 'run'}" starts it`;
}
