// The outputs that stand side by side at the end of a rung share one test of its result.
import type { InstructionCall, RungStep } from '../ir';
import { isPlainOutput } from './instructions';
import type { Unit } from './unit';

export interface OutputRun {
  readonly kind: 'outputs';
  readonly result: number;
  readonly calls: InstructionCall[];
}

type Output = Extract<RungStep, { call: InstructionCall; result: number }>;

function isJoinable(piece: { readonly kind: string }): piece is Output {
  return piece.kind === 'output' && !(piece as Output).probes && isPlainOutput((piece as Output).call);
}

export function joinOutputs<Piece extends { readonly kind: string }>(
  unit: Unit,
  pieces: readonly Piece[],
): readonly (Piece | OutputRun)[] {
  if (!unit.optimises) return pieces;
  const joined: (Piece | OutputRun)[] = [];
  let run: OutputRun | undefined;
  for (const piece of pieces) {
    if (!isJoinable(piece)) {
      joined.push(piece);
      run = undefined;
    } else if (run?.result === piece.result && run.calls[0].blockedBy === piece.call.blockedBy)
      run.calls.push(piece.call);
    else joined.push((run = { kind: 'outputs', result: piece.result, calls: [piece.call] }));
  }
  return joined;
}
