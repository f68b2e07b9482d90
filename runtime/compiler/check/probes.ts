// Places the probes of a coverage build in Structured Text. In any other build these functions change nothing.
import type { Span } from '../../diagnostics';
import type { Expression } from '../../language/syntax';
import { emitProbedValue } from '../emit/probes';
import type { Statement, Value } from '../ir';
import type { Probe, ProbeKind } from '../probes';
import type { BodyContext } from './context';
import { spell } from './source-text';

const LONGEST_SUBJECT = 72;

export function addProbe(
  { project, body }: BodyContext,
  kind: ProbeKind,
  span: Span,
  subject: string,
  within = body.probe,
): Probe {
  const short = subject.length > LONGEST_SUBJECT ? `${[...subject].slice(0, LONGEST_SUBJECT).join('')}...` : subject;
  const probe = { kind, span, subject: short, within };
  project.probes.push(probe);
  return probe;
}

/** Spelt without the brackets around the whole. */
export function spellBare(expression: Expression): string {
  return expression.kind === 'binary' ? spell(expression).slice(1, -1) : spell(expression);
}

/** Checks statements, and notes when they are entered. */
export function probedBody(
  context: BodyContext,
  kind: ProbeKind,
  span: Span,
  subject: () => string,
  check: () => Statement[],
): Statement[] {
  if (!context.project.input.hasProbes) return check();
  const { body } = context;
  const probe = (body.probe = addProbe(context, kind, span, subject()));
  const statements = check();
  body.probe = probe.within;
  return [{ kind: 'probe', probe, span, weight: 0 }, ...statements];
}

/** Notes when a BOOL is true. A constant has nothing to show. */
export function probedValue(
  context: BodyContext,
  kind: ProbeKind,
  span: Span,
  subject: () => string,
  value: Value,
): Value {
  if (!context.project.input.hasProbes || value.kind === 'constant' || value.type.kind !== 'BOOL') return value;
  const probe = addProbe(context, kind, span, subject());
  return {
    kind: 'intrinsic',
    type: { kind: 'BOOL' },
    operands: [value],
    emit: (emitter) => emitProbedValue(emitter, probe, value),
  };
}
