// Measuring, copying and comparing strings, eight bytes at a time. Every area of memory has slack for reading that far.
import type { InlineOperand, InlineSite, SharedFunctions } from '../../compiler/inline';
import {
  NOTHING,
  ValueType,
  block,
  branchIf,
  call,
  choose,
  loop,
  returns,
  select,
  when,
} from '../../compiler/wasm/code';
import type { Code, Local } from '../../compiler/wasm/code';
import type { Locals } from '../../compiler/wasm/module-builder';
import { ONE, ZERO, i32, i64 } from '../../compiler/wasm/operations';
import { ErrorCode } from '../error-codes';
import { differsFromKnown, EIGHT, moveBytes, moveLoop, roomOf, storeKnown } from './inline-bytes';
import { MAX_STRING_BYTES, stringWords } from './strings';

/** What a measure or a comparison gives when the memory ends first. It is above every length and difference. */
export const NO_END = i32.const(1 << 29);
const LONGEST = i32.const(MAX_STRING_BYTES);

/** The lowest bit that is set lies in the first byte that is 0. */
const zeroBytes = (eight: Code): Code =>
  i64.and(
    i64.and(i64.sub(eight, i64.const(0x0101010101010101n)), i64.xor(eight, i64.const(-1))),
    i64.const(0x8080808080808080n),
  );

/** Leaves in `at` the first byte that `marks` marks, or one at or past `limit`. `marks` looks at eight bytes from `at`. */
function search(locals: Locals, at: Local, limit: Code, marks: Code): Code {
  const found = locals.temporary(ValueType.i64);
  return [
    at.set(ZERO),
    block((done) =>
      loop((again) => [
        branchIf(i64.ne(found.tee(marks), i64.const(0)), done),
        branchIf(i32.lt(at.tee(i32.add(at.get, EIGHT)), limit), again),
      ]),
    ),
    at.set(i32.add(at.get, i32.shrU(i32.fromI64(i64.ctz(found.get)), i32.const(3)))),
  ];
}

function searchForEnd(locals: Locals, length: Local, address: Code, room: Code): Code {
  const eight = locals.temporary(ValueType.i64);
  return search(locals, length, room, [eight.set(i64.load(i32.add(address, length.get))), zeroBytes(eight.get)]);
}

const parametersOf = (locals: Locals, count: number): Code[] =>
  Array.from({ length: count }, (_, at) => locals.parameter(at).get);

/** The bytes before the closing 0, or `NO_END`. */
export function stringLength(functions: SharedFunctions, address: Code, room: Code): Code {
  const measure = functions.once(stringLength, { parameters: 2, returns: true }, (locals) => {
    const [[text, limit], length] = [parametersOf(locals, 2), locals.temporary()];
    return [searchForEnd(locals, length, text, limit), select(i32.lt(length.get, limit), length.get, NO_END)];
  });
  return call(measure, address, room);
}

/** Below, at or above 0 by the first byte that differs; `NO_END` if the two match for `room` bytes without ending. */
export function stringOrder(functions: SharedFunctions, first: Code, second: Code, room: Code): Code {
  const compare = functions.once(stringOrder, { parameters: 3, returns: true }, (locals) => {
    const [[left, right, limit], at] = [parametersOf(locals, 3), locals.temporary()];
    const eight = locals.temporary(ValueType.i64);
    const [inLeft, inRight] = [left, right].map((text) => i32.add(text, at.get));
    return [
      search(locals, at, limit, i64.or(i64.xor(eight.tee(i64.load(inLeft)), i64.load(inRight)), zeroBytes(eight.get))),
      when(i32.ge(at.get, limit), returns(NO_END)),
      i32.sub(i32.load8U(inLeft), i32.load8U(inRight)),
    ];
  });
  return call(compare, first, second, room);
}

/** The closing 0 fills out its word. */
export const closeString = (end: Code): Code => [i32.store8(end, ZERO), i32.store8(i32.or(end, ONE), ZERO)];

const overfills = (length: Code, room: Code): Code =>
  i32.or(i32.gt(length, LONGEST), i32.ge(i32.or(length, ONE), room));

/** (to, its room, bytes to skip there, from, its room) -> 1, having written nothing, unless the string ends and fits. */
function appendFunction(functions: SharedFunctions): number {
  return functions.once(appendFunction, { parameters: 5, returns: true }, (locals) => {
    const [to, room, skipped, from, limit] = parametersOf(locals, 5);
    const [length, start] = [locals.temporary(), locals.temporary()];
    return [
      searchForEnd(locals, length, from, limit),
      when(i32.or(i32.ge(length.get, limit), overfills(i32.add(skipped, length.get), room)), returns(ONE)),
      start.set(i32.add(to, skipped)),
      moveLoop(locals, start.get, from, length.get),
      closeString(i32.add(start.get, length.get)),
      ZERO,
    ];
  });
}

export function lengthOf(s: InlineOperand, site: InlineSite): Code {
  return s.text ? i32.const(s.text.length) : stringLength(site.functions, s.address(), roomOf(s));
}

function append(s: InlineOperand, d: InlineOperand, skipped: Code, site: InlineSite): Code {
  const failed = call(appendFunction(site.functions), d.address(), roomOf(d), skipped, s.address(), roomOf(s));
  return when(failed, site.fail(ErrorCode.outOfRange));
}

/** Copies `s` to `d`, which may overlap. */
export function emitStringCopy(s: InlineOperand, d: InlineOperand, site: InlineSite): Code {
  if (!s.text) return append(s, d, ZERO, site);
  const closed = new Uint8Array(2 * stringWords(s.text.length));
  closed.set(s.text);
  const stores = storeKnown(d.address(), closed);
  if (!stores) return append(s, d, ZERO, site);
  return [when(i32.lt(roomOf(d), i32.const(closed.length)), site.fail(ErrorCode.outOfRange)), stores];
}

/** Stores `s1` and then `s2` in `d`. Any of them may overlap, so the first waits aside unless it cannot be harmed. */
export function emitJoin(s1: InlineOperand, s2: InlineOperand, d: InlineOperand, site: InlineSite): Code {
  const length = site.temporary();
  const move = (to: Code, from: Code): Code => moveBytes(site.functions, to, from, length.get);
  const aside = i32.const(site.textBuffer);
  let [before, after] = [NOTHING, NOTHING];
  if (s1.text) after = storeKnown(d.address(), s1.text) ?? move(d.address(), s1.address());
  else if (s1 !== d) {
    before = [when(i32.gt(length.get, LONGEST), site.fail(ErrorCode.outOfRange)), move(aside, s1.address())];
    after = move(d.address(), aside);
  }
  return [length.set(lengthOf(s1, site)), before, append(s2, d, length.get, site), after];
}

/** The first byte that differs decides, so a string with no end is an error only when the two match that far. */
export function emitStringOrder(s1: InlineOperand, s2: InlineOperand, site: InlineSite): Code {
  const [room, order] = [site.temporary(), site.temporary()];
  const narrowTo = (other: Code): Code => room.set(select(i32.lt(room.get, other), room.get, other));
  return [
    room.set(i32.const(MAX_STRING_BYTES + 1)),
    narrowTo(roomOf(s1)),
    narrowTo(roomOf(s2)),
    order.set(stringOrder(site.functions, s1.address(), s2.address(), room.get)),
    when(i32.eq(order.get, NO_END), site.fail(ErrorCode.outOfRange)),
    order.get,
  ];
}

/** 0 only if the strings are equal, which a short constant can tell without a search. */
export function emitStringMismatch(s1: InlineOperand, s2: InlineOperand, site: InlineSite): Code {
  const [{ text }, other] = s1.text ? [s1, s2] : [s2, s1];
  const differs = text && differsFromKnown(other.address(), Uint8Array.of(...text, 0));
  const order = emitStringOrder(s1, s2, site);
  return differs ? choose(ValueType.i32, i32.gt(roomOf(other), i32.const(text.length)), differs, order) : order;
}
