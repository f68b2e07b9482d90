// Runs eight turns of a strip at once, for as long as eight are left.
import type { Statement } from '../../ir';
import { block, branchIf, loop, NOTHING, type Code, type Local } from '../../wasm/code';
import { i32 } from '../../wasm/operations';
import { v128 } from '../../wasm/vectors';
import { plus } from '../addresses';
import type { Emitter } from '../emitter';
import { blocked } from '../instructions';
import type { LoopFacts } from './facts';
import { isWide, LANES, operationsOf, VECTOR_BYTES } from './lanes';
import { Unfit, VectorBody } from './vector-body';

/** Each lane holds the counter of the turn that uses that lane's elements. */
function counterCode({ counter, step }: LoopFacts, body: VectorBody, first: Code): { start: Code; advance: Code } {
  const { add, splat } = operationsOf(counter.type);
  const turnOf = (lane: number): number => (body.streams.direction === -1 ? LANES - 1 - lane : lane);
  const offsets = Array.from({ length: LANES }, (_, lane) => turnOf(lane) * step);
  const bytes = new Uint8Array((isWide(counter.type) ? Int32Array.from(offsets) : Int16Array.from(offsets)).buffer);
  const half = (at: number): Code => v128.const(bytes.subarray(at * VECTOR_BYTES, (at + 1) * VECTOR_BYTES));
  const { counters = [] } = body;
  return {
    start: counters.map((local, at) => local.set(add(splat(first), half(at)))),
    advance: counters.map((local) => local.set(add(local.get, splat(i32.const(LANES * step))))),
  };
}

/** Makes as many as it can of the `left` turns from `next` on, and moves both on. Nothing if the body is unfit. */
export function emitVectorTurns(
  emitter: Emitter,
  facts: LoopFacts,
  statements: readonly Statement[],
  next: Local,
  left: Local,
): Code | undefined {
  if (!emitter.unit.hasVectors || facts.mostTurns < LANES) return undefined;
  const blocks = emitter.temporary();
  const body = new VectorBody(emitter, facts);
  try {
    body.statements(statements);
  } catch (error) {
    if (error instanceof Unfit) return undefined;
    throw error;
  }
  const counters = counterCode(facts, body, next.get);
  const coilsOff = blocked(emitter, undefined);
  return block((skip) => [
    // The last turn is left to scalar code when there are temporaries, so that they end with its values.
    branchIf(i32.eqz(blocks.tee(i32.divU(plus(left.get, body.hasTemporaries ? -1 : 0), i32.const(LANES)))), skip),
    coilsOff ? branchIf(coilsOff, skip) : NOTHING,
    body.before,
    branchIf(body.streams.clash, skip),
    counters.start,
    next.set(i32.add(next.get, i32.mul(blocks.get, i32.const(LANES * facts.step)))),
    left.set(i32.sub(left.get, i32.mul(blocks.get, i32.const(LANES)))),
    loop((again) => [
      body.turns,
      counters.advance,
      body.streams.advance,
      branchIf(blocks.tee(plus(blocks.get, -1)), again),
    ]),
    body.after,
  ]);
}
