// Runs many turns of a FOR at once: as many as the limit, the fuel and every array that it walks allow. Those turns
// need no checks of their own. A turn that might leave an array is made alone, checked, so it fails as it always would.
import { INTEGER_RANGES } from '../../check/constants';
import type { Accessor } from '../../inline';
import type { Statement, Subscript } from '../../ir';
import { block, branch, branchIf, loop, NOTHING, rare, select, when, type Code, type Local } from '../../wasm/code';
import { i32 } from '../../wasm/operations';
import { plus } from '../addresses';
import type { Emitter } from '../emitter';
import { emitValue } from '../expressions';
import { withDeferredStores } from '../loop-locals';
import { innermost, valueKey, type LoopFacts } from './facts';
import { withSelects } from './selects';
import { emitVectorTurns } from './vector-turns';

export interface Strip {
  readonly facts: LoopFacts;
  readonly body: readonly Statement[];
  readonly counter: Accessor;
  /** As an i32. */
  readonly limit: Code;
  /** `beforeExit` runs at an EXIT. */
  readonly emitTurn: (body: readonly Statement[], beforeExit?: Code) => Code;
}

/** The values of a subscript that are in its array, and that it reaches without wrapping. */
function safeRange({ value, from, count }: Subscript): [least: number, most: number] {
  const ranges = innermost(value).kinds.map((kind) => INTEGER_RANGES[kind] as readonly [number, number]);
  return [
    Math.max(from, ...ranges.map(([least]) => least)),
    Math.min(from + count - 1, ...ranges.map(([, most]) => most)),
  ];
}

/** Sets `more` to the number of turns that can follow the next, or runs `giveUp` if even that one needs its checks. */
function measure(emitter: Emitter, { facts, counter, limit }: Strip, more: Local, giveUp: (test: Code) => Code): Code {
  const room = emitter.temporary();
  const shorten = (distance: Code, advance: number): Code => [
    room.set(Math.abs(advance) === 1 ? distance : i32.divU(distance, i32.const(Math.abs(advance)))),
    more.set(select(i32.ltU(room.get, more.get), room.get, more.get)),
  ];
  const [low, high] = facts.step > 0 ? [counter.get(), limit] : [limit, counter.get()];
  const code = [
    // An interrupt may have moved the counter.
    giveUp((facts.counter.type.kind === 'DWORD' ? i32.gtU : i32.gt)(low, high)),
    more.set(plus((emitter.fuel as Local).get, -1)),
    shorten(i32.sub(high, low), facts.step),
  ];
  const checked = new Set<string>();
  for (const [subscript, advance] of facts.advances) {
    const [least, most] = safeRange(subscript);
    const key = `${valueKey(subscript.value) ?? checked.size} ${least} ${most}`;
    if (checked.has(key)) continue;
    checked.add(key);
    const position = room.tee(plus(emitValue(emitter, subscript.value), -least));
    code.push(giveUp(i32.geU(position, i32.const(Math.max(most - least + 1, 0)))));
    if (advance !== 0) code.push(shorten(advance > 0 ? i32.sub(i32.const(most - least), room.get) : room.get, advance));
  }
  return code;
}

function emitTurns(emitter: Emitter, { facts, body, counter, emitTurn }: Strip, more: Local): Code {
  const fuel = emitter.fuel as Local;
  const [next, left] = [emitter.temporary(), emitter.temporary()];
  const refund = fuel.set(i32.add(fuel.get, plus(left.get, -1)));
  const start = [fuel.set(i32.sub(fuel.get, more.get)), next.set(counter.get()), left.set(plus(more.get, 1))];
  const vectors = emitVectorTurns(emitter, facts, body, next, left);
  const oneByOne = (flush: Code): Code => [
    loop((again) => [
      counter.set(next.get),
      emitTurn(emitter.unit.canTurnCoilsOff ? body : withSelects(facts, body), [refund, flush]),
      next.set(plus(next.get, facts.step)),
      branchIf(left.tee(plus(left.get, -1)), again),
    ]),
    flush,
  ];
  const singles = facts.runsUnseen(body) ? withDeferredStores(emitter, facts.written, oneByOne) : oneByOne(NOTHING);
  return [start, vectors ? [vectors, when(left.get, singles, counter.set(plus(next.get, -facts.step)))] : singles];
}

/** Stands for one turn: it leaves the counter as its last turn found it, and that turn's fuel still to be burnt. */
export function emitStrip(emitter: Emitter, strip: Strip): Code {
  const checkedTurn = strip.emitTurn(strip.body);
  const more = emitter.temporary();
  emitter.inRange = strip.facts.advances;
  const code = block((done) => [
    block((alone) => [
      measure(emitter, strip, more, (test) => when(test, rare(branch(alone)))),
      emitTurns(emitter, strip, more),
      branch(done),
    ]),
    checkedTurn,
  ]);
  emitter.inRange = undefined;
  return code;
}
