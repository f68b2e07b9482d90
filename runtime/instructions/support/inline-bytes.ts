// Moves of any number of bytes. On a shared memory `memory.copy` calls into the engine, and is slower at every size.
import type { InlineOperand, SharedFunctions } from '../../compiler/inline';
import { NOTHING, ValueType, branchIf, call, loop, when, type Code } from '../../compiler/wasm/code';
import type { Locals } from '../../compiler/wasm/module-builder';
import { ONE, ZERO, i32, i64 } from '../../compiler/wasm/operations';

/** Up to this size, plain loads and stores beat a call. */
const UNROLLED_BYTES = 64;
const FOUR = i32.const(4);
export const EIGHT = i32.const(8);

/** Bytes from the operand to the end of its device or label. */
export const roomOf = (operand: InlineOperand): Code => i32.sub(operand.end(), operand.address());

export const PIECES = [
  { bytes: 8, load: i64.load, store: i64.store, narrow: (pattern: Code) => pattern },
  { bytes: 4, load: i32.load, store: i32.store, narrow: i32.fromI64 },
  { bytes: 2, load: i32.load16U, store: i32.store16, narrow: i32.fromI64 },
  { bytes: 1, load: i32.load8U, store: i32.store8, narrow: i32.fromI64 },
];

type Piece = (typeof PIECES)[number] & { readonly offset: number };

/** The fewest loads or stores that cover so many bytes; nothing unless that is a small constant. */
export function piecesOf(bytes: number): Piece[] | undefined {
  if (bytes < 0 || bytes > UNROLLED_BYTES) return undefined;
  const pieces: Piece[] = [];
  let offset = 0;
  for (const piece of PIECES)
    for (; offset + piece.bytes <= bytes; offset += piece.bytes) pieces.push({ ...piece, offset });
  return pieces;
}

/** Each loaded piece waits on the stack while the later ones move, so every load comes before the first store. */
function moveAtOnce(to: Code, from: Code, { load, store }: (typeof PIECES)[number], distances: Code[]): Code {
  return distances.reduceRight<Code>(
    (later, distance) => store(i32.add(to, distance), [load(i32.add(from, distance)), later]),
    NOTHING,
  );
}

/** The body of a move, for runs that may overlap. The arguments are read many times. */
export function moveLoop(locals: Locals, to: Code, from: Code, bytes: Code): Code {
  const [at, last, kept] = [locals.temporary(), locals.temporary(), locals.temporary(ValueType.i64)];
  const step = i64.store(i32.add(to, at.get), i64.load(i32.add(from, at.get)));
  // The piece at the far end overlaps its neighbour, so it is read before anything is written.
  const sweep = (first: Code, far: Code, goesOn: Code): Code => [
    kept.set(i64.load(i32.add(from, far))),
    at.set(first),
    loop((again) => [step, branchIf(goesOn, again)]),
    i64.store(i32.add(to, far), kept.get),
  ];
  const [, fours, , singles] = PIECES;
  return when(
    i32.ge(last.tee(i32.sub(bytes, EIGHT)), ZERO),
    when(
      i32.geU(i32.sub(to, from), bytes),
      sweep(ZERO, last.get, i32.lt(at.tee(i32.add(at.get, EIGHT)), last.get)),
      sweep(last.get, ZERO, i32.gt(at.tee(i32.sub(at.get, EIGHT)), ZERO)),
    ),
    when(
      i32.ge(bytes, FOUR),
      moveAtOnce(to, from, fours, [ZERO, i32.sub(bytes, FOUR)]),
      when(bytes, moveAtOnce(to, from, singles, [ZERO, i32.shrU(bytes, ONE), i32.sub(bytes, ONE)])),
    ),
  );
}

/** Copies between runs that may overlap. `known` is the size where that is a constant, and else negative. */
export function moveBytes(functions: SharedFunctions, to: Code, from: Code, bytes: Code, known = -1): Code {
  const pieces = piecesOf(known);
  if (pieces)
    return pieces.reduceRight<Code>(
      (later, { load, store, offset }) => store(to, [load(from, offset), later], offset),
      NOTHING,
    );
  const move = functions.once(moveBytes, { parameters: 3, returns: false }, (locals) =>
    moveLoop(locals, locals.parameter(0).get, locals.parameter(1).get, locals.parameter(2).get),
  );
  return call(move, to, from, bytes);
}

function constantOf(bytes: Uint8Array, { bytes: size, offset }: Piece): Code {
  const value = bytes.subarray(offset, offset + size).reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return size === 8 ? i64.const(value) : i32.const(Number(value));
}

/** Stores bytes that are known now. Nothing where there are too many. */
export function storeKnown(to: Code, bytes: Uint8Array): Code | undefined {
  return piecesOf(bytes.length)?.map((piece) => piece.store(to, constantOf(bytes, piece), piece.offset));
}

/** 0 only if memory holds these bytes, of which there is at least one. Nothing where there are too many. */
export function differsFromKnown(address: Code, bytes: Uint8Array): Code | undefined {
  return piecesOf(bytes.length)
    ?.map((piece) =>
      (piece.bytes === 8 ? i64.ne : i32.xor)(piece.load(address, piece.offset), constantOf(bytes, piece)),
    )
    .reduce((left, right) => i32.or(left, right));
}
