import type { DiagnosticCode, Diagnostics, Span } from '../../diagnostics';
import type { CompileInput, Label } from '../compiled';
import type { CheckedProject } from '../ir';
import type { Check, Subject } from './check';
import { doubleCoil } from './double-coil';
import { interruptsDisabled } from './interrupts-disabled';
import { pulseLimit } from './pulse-limit';
import { pulsePoint } from './pulse-point';
import { sharedMemory } from './shared-memory';
import { skippedPulse } from './skipped-pulse';
import { unmappedIo } from './unmapped-io';
import { bodiesOf } from './walk';

const MOST_OF_A_KIND = 100;

function warnOf(code: DiagnosticCode, check: Check, subject: Subject, diagnostics: Diagnostics): void {
  let count = 0;
  let firstLeftOut: Span | undefined;
  check(subject, (span, message) => {
    if (++count <= MOST_OF_A_KIND) diagnostics.warn(code, span, message);
    else firstLeftOut ??= span;
  });
  if (firstLeftOut)
    diagnostics.warn(code, firstLeftOut, `From here on, ${count - MOST_OF_A_KIND} more of this kind are not shown.`);
}

/** Finds what compiles but is unlikely to be meant. */
export function lint(
  { cpu, layout, wiring }: CompileInput,
  { programs, calls, labels }: CheckedProject & { readonly labels: readonly Label[] },
  diagnostics: Diagnostics,
): void {
  const subject = { cpu, layout, wiring, calls, labels, bodies: bodiesOf(programs) };
  // After an error, the missing pin or EI may only be the line that could not be read.
  if (!diagnostics.hasErrors) {
    warnOf('unmapped-io', unmappedIo, subject, diagnostics);
    warnOf('interrupts-disabled', interruptsDisabled, subject, diagnostics);
  }
  warnOf('double-coil', doubleCoil, subject, diagnostics);
  warnOf('pulse-limit', pulseLimit, subject, diagnostics);
  warnOf('skipped-pulse', skippedPulse, subject, diagnostics);
  sharedMemory(subject, diagnostics);
  pulsePoint(subject, (span, message) => diagnostics.error('pulse-point', span, message));
}
