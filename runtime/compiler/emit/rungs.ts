// Compiles a list into segments, with the results of its rungs in locals so that contact logic needs no branches.
import type { Span } from '../../diagnostics';
import { Context } from '../context-memory';
import { FIRST_SAVED_RESULT, type RungStep } from '../ir';
import { NOTHING, returns, type Code, type Local } from '../wasm/code';
import { i32, ONE, ZERO } from '../wasm/operations';
import { Emitter, type Owner } from './emitter';
import { emitFaultCheck } from './fault-checks';
import { createFlow, FINISHED } from './flow';
import { emitContact, emitOutput } from './instructions';
import { contactProbe, emitStepProbes } from './probes';
import { BODY, FUNCTION_WEIGHT, type Unit } from './unit';

export interface Segment {
  readonly number: number;
  readonly function: number;
  readonly steps: RungStep[];
}

/** Cuts at every pointer, after every FOR, and between rungs when a segment grows long; within a rung only if it must. */
export function cutIntoSegments(unit: Unit, steps: readonly RungStep[], pointers: Map<string, number>): Segment[] {
  const segments: Segment[] = [];
  const open = (): Segment => {
    const index = unit.module.declare(BODY);
    segments.push({ number: unit.module.addToTable(index), function: index, steps: [] });
    return segments[segments.length - 1];
  };
  let segment = open();
  for (const step of steps) {
    const longest =
      step.kind === 'pointer' ? 1 : step.blocks + step.saved === 0 ? FUNCTION_WEIGHT : 2 * FUNCTION_WEIGHT;
    if (segment.steps.length >= longest) segment = open();
    if (step.kind === 'pointer') pointers.set(step.name, segment.number);
    else segment.steps.push(step);
    if (step.kind === 'unconditional' && step.call.form.declaration.structure === 'loop') segment = open();
  }
  return segments;
}

function resultsInUse(step: RungStep | undefined): number[] {
  const numbers = (count: number, first: number): number[] => Array.from({ length: count }, (_, at) => first + at);
  return step ? [...numbers(step.blocks, 0), ...numbers(step.saved, FIRST_SAVED_RESULT)] : [];
}

function emitStep(emitter: Emitter, step: RungStep, result: (number: number) => Local): Code {
  switch (step.kind) {
    case 'contact': {
      const soFar = step.call.form.declaration.contact === 'load' ? undefined : result(step.result).get;
      return result(step.result).set(emitContact(emitter, step.call, soFar, contactProbe(emitter, step, result)));
    }
    case 'output':
      return emitOutput(emitter, step.call, result(step.result).get);
    case 'unconditional':
      return emitOutput(emitter, step.call, ONE);
    case 'and':
    case 'or':
      return result(step.result).set(i32[step.kind](result(step.result).get, result(step.result + 1).get));
    case 'copy':
      return result(step.result).set(result(step.from).get);
    case 'fault-check':
      return emitFaultCheck(emitter, step, result(step.result).get, emitStep);
    case 'breach':
      return emitter.guarded({ span: step.span, what: step.what }, () => emitter.fail(step.code));
    case 'pointer':
      return NOTHING;
  }
}

export function emitSegments(unit: Unit, owner: Owner, segments: readonly Segment[], end: Span): void {
  for (const [at, segment] of segments.entries()) {
    unit.module.define(segment.function, (locals) => {
      const emitter = new Emitter(unit, locals, owner, () => returns(FINISHED));
      emitter.segment = segment.number;
      const results: Local[] = [];
      const result = (number: number): Local => (results[number] ??= locals.permanent());
      const next = segments[at + 1];
      return [
        resultsInUse(segment.steps[0]).map((number) => result(number).set(i32.load8U(ZERO, Context.results + number))),
        segment.steps.map((step) =>
          locals.scoped(() => [emitStepProbes(emitter, step, result), emitStep(emitter, step, result)]),
        ),
        resultsInUse(next?.steps[0]).map((number) => i32.store8(ZERO, result(number).get, Context.results + number)),
        next
          ? i32.const(next.number)
          : [emitter.guarded({ span: end, what: 'END' }, () => createFlow(emitter).leave('end')), FINISHED],
      ];
    });
  }
}
