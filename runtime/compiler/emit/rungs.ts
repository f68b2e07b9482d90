// Compiles a list into segments, with the results of its rungs in locals so that contact logic needs no branches.
import type { Span } from '../../diagnostics';
import { Context } from '../context-memory';
import { FIRST_SAVED_RESULT, type RungStep } from '../ir';
import { withStretches, type Stretch } from '../logic/packing';
import { addRung } from '../logic/rung-circuits';
import { NOTHING, returns, tailCall, when, type Code, type Local } from '../wasm/code';
import { i32, ONE, ZERO } from '../wasm/operations';
import { Emitter, type Owner } from './emitter';
import { emitFaultCheck } from './fault-checks';
import { createFlow, FINISHED } from './flow';
import { emitContact, emitOutput, emitPlainOutputs } from './instructions';
import { joinOutputs } from './output-runs';
import { contactProbe, emitStepProbes } from './probes';
import { emitStretch } from './stretches';
import { wantsAttention } from './supervision';
import { BODY, FUNCTION_WEIGHT, type Unit } from './unit';

type Piece = RungStep | Stretch<readonly RungStep[]>;

export interface Segment {
  readonly number: number;
  readonly function: number;
  readonly pieces: Piece[];
}

const startsRung = (piece: Piece): boolean => piece.kind === 'logic' || piece.blocks + piece.saved === 0;

function piecesOf(unit: Unit, steps: readonly RungStep[]): Piece[] {
  const rungs: RungStep[][] = [];
  for (const step of steps) {
    if (startsRung(step) || rungs.length === 0) rungs.push([]);
    rungs[rungs.length - 1].push(step);
  }
  return withStretches(unit, rungs, addRung).flat();
}

/** Cuts at every pointer, after every FOR, and between rungs when a segment grows long; within a rung only if it must. */
export function cutIntoSegments(unit: Unit, steps: readonly RungStep[], pointers: Map<string, number>): Segment[] {
  const segments: Segment[] = [];
  let weight = 0;
  const open = (): Segment => {
    const index = unit.module.declare(BODY);
    segments.push({ number: unit.module.addToTable(index), function: index, pieces: [] });
    weight = 0;
    return segments[segments.length - 1];
  };
  let segment = open();
  for (const piece of piecesOf(unit, steps)) {
    if (piece.kind === 'pointer') {
      if (segment.pieces.length > 0) segment = open();
      pointers.set(piece.name, segment.number);
      continue;
    }
    const own = piece.kind === 'logic' ? piece.share * FUNCTION_WEIGHT : 1;
    if (weight > 0 && weight + own > (startsRung(piece) ? 1 : 2) * FUNCTION_WEIGHT) segment = open();
    segment.pieces.push(piece);
    weight += own;
    if (piece.kind === 'unconditional' && piece.call.form.declaration.structure === 'loop') segment = open();
  }
  return segments;
}

function resultsInUse(step: Piece | undefined): number[] {
  const numbers = (count: number, first: number): number[] => Array.from({ length: count }, (_, at) => first + at);
  return step && step.kind !== 'logic' ? [...numbers(step.blocks, 0), ...numbers(step.saved, FIRST_SAVED_RESULT)] : [];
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

/** Goes by way of the dispatcher only when the CPU wants attention. */
function goOnTo(next: Segment): Code {
  return [when(wantsAttention, returns(i32.const(next.number))), tailCall(next.function, ZERO)];
}

export function emitSegments(unit: Unit, owner: Owner, segments: readonly Segment[], end: Span): void {
  for (const [at, segment] of segments.entries()) {
    unit.module.define(segment.function, (locals) => {
      const emitter = new Emitter(unit, locals, owner, () => returns(FINISHED));
      emitter.segment = segment.number;
      const results: Local[] = [];
      const result = (number: number): Local => (results[number] ??= locals.permanent());
      const next = segments[at + 1];
      const emitPieces = (pieces: readonly Piece[]): Code =>
        joinOutputs(unit, pieces).map((piece) => {
          if (piece.kind === 'logic') return emitStretch(emitter, piece, emitPieces);
          return locals.scoped(() =>
            piece.kind === 'outputs'
              ? emitPlainOutputs(emitter, piece.calls, result(piece.result).get)
              : [emitStepProbes(emitter, piece, result), emitStep(emitter, piece, result)],
          );
        });
      return [
        resultsInUse(segment.pieces[0]).map((number) => result(number).set(i32.load8U(ZERO, Context.results + number))),
        emitPieces(segment.pieces),
        resultsInUse(next?.pieces[0]).map((number) => i32.store8(ZERO, result(number).get, Context.results + number)),
        next
          ? goOnTo(next)
          : [emitter.guarded({ span: end, what: 'END' }, () => createFlow(emitter).leave('end')), FINISHED],
      ];
    });
  }
}
