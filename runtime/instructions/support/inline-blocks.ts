// Inline copies and fills of blocks, with their range checks.
import type { Accessor, InlineOperand, InlineSite } from '../../compiler/inline';
import { NOTHING, ValueType, block, branch, branchIf, loop, select, when, type Code } from '../../compiler/wasm/code';
import { ONE, ZERO, i32, i64, memory } from '../../compiler/wasm/operations';
import { Shape } from '../../memory/location';
import { ErrorCode } from '../error-codes';
import { negativeCountError } from './blocks';
import { unsignedOf } from './inline-bits';
import { PIECES, moveBytes, piecesOf, roomOf } from './inline-bytes';
import { DOUBLE_WORD, WORD, signed, type Width } from './widths';

interface Extent {
  /** Raises the error of a bad count, and must run before the others are used. */
  readonly check: Code;
  readonly count: Code;
  /** The size of the first block. */
  readonly bytes: Code;
  /** The same where it is a constant; otherwise negative. */
  readonly known: number;
}

/** `n` elements, which each of the blocks must hold. */
export function extent(n: InlineOperand, site: InlineSite, ...blocks: InlineOperand[]): Extent {
  const [{ type, stride }] = blocks;
  const constant = n.constant === undefined ? -1 : signed(WORD, n.constant);
  const local = constant < 0 ? site.temporary() : undefined;
  const count = local?.get ?? i32.const(constant);
  const sizeAt = (each: number): Code => (local ? i32.mul(count, i32.const(each)) : i32.const(constant * each));
  const overruns = blocks
    .filter((each) => each.stride > 0)
    .map((each) => i32.gt(sizeAt(each.stride), roomOf(each)))
    .reduce((left, right) => i32.or(left, right));
  const negative = negativeCountError(type === 'dint' ? DOUBLE_WORD : WORD);
  return {
    check: [
      local ? when(i32.lt(local.tee(n.get()), ZERO), site.fail(negative)) : NOTHING,
      when(overruns, site.fail(ErrorCode.outOfRange)),
    ],
    count,
    bytes: sizeAt(stride),
    known: constant * stride,
  };
}

/** Runs `body` with the element of each block, `count` times, from the first or from the last. */
export function forEachElement(
  count: Code,
  blocks: readonly InlineOperand[],
  site: InlineSite,
  body: (...elements: Accessor[]) => Code,
  isBackwards: Code = ZERO,
): Code {
  const [left, index, step] = [site.temporary(), site.temporary(), site.temporary()];
  const addresses = blocks.map(() => site.temporary());
  const locate = blocks.map(({ address, stride }, at) =>
    stride === 0 ? NOTHING : addresses[at].set(i32.add(address(), i32.mul(index.get, i32.const(stride)))),
  );
  return when(left.tee(count), [
    step.set(select(isBackwards, i32.const(-1), ONE)),
    index.set(select(isBackwards, i32.sub(left.get, ONE), ZERO)),
    loop((again) => [
      locate,
      body(...blocks.map((each, at) => each.at(addresses[at].get))),
      index.set(i32.add(index.get, step.get)),
      branchIf(left.tee(i32.sub(left.get, ONE)), again),
    ]),
  ]);
}

/** Copies `n` words or groups of digits from `s` to `d`, which may overlap. */
export function emitCopy(s: InlineOperand, d: InlineOperand, n: InlineOperand, site: InlineSite): Code {
  const { check, count, bytes, known } = extent(n, site, d, s);
  if (s.shape === Shape.words && d.shape === Shape.words)
    return [check, moveBytes(site.functions, d.address(), s.address(), bytes, known)];
  return [
    check,
    forEachElement(count, [s, d], site, (from, to) => to.set(from.get()), i32.gt(d.address(), s.address())),
  ];
}

/** Stores `pattern` from `start` on, eight bytes at a time while they fit and then an element at a time. */
function fillLoop(width: Width, pattern: Code, start: Code, bytes: Code, site: InlineSite): Code {
  const [at, end] = [site.temporary(), site.temporary()];
  const loops = PIECES.filter((piece) => piece.bytes === 8 || piece.bytes === width.words * 2).map((piece) => {
    const next = i32.add(at.get, i32.const(piece.bytes));
    return block((done) =>
      loop((again) => [
        branchIf(i32.gtU(next, end.get), done),
        piece.store(at.get, piece.narrow(pattern)),
        at.set(next),
        branch(again),
      ]),
    );
  });
  return [end.set(i32.add(at.tee(start), bytes)), loops];
}

/** Stores the value of `s` in `n` elements from `d`. */
export function emitFill(width: Width, s: InlineOperand, d: InlineOperand, n: InlineOperand, site: InlineSite): Code {
  const { check, count, bytes, known } = extent(n, site, d);
  if (d.shape === Shape.digits) {
    const value = site.temporary();
    return [check, value.set(s.get()), forEachElement(count, [d], site, (to) => to.set(value.get))];
  }
  const pieces = piecesOf(known);
  if (!pieces && s.constant === 0) return [check, memory.fill(d.address(), ZERO, bytes)];
  const pattern = site.temporary(ValueType.i64);
  const element = i64.fromI32U(unsignedOf(width, s.get()));
  return [
    check,
    pattern.set(i64.mul(element, i64.const(width === WORD ? 0x0001_0001_0001_0001n : 0x0000_0001_0000_0001n))),
    pieces?.map(({ store, narrow, offset }) => store(d.address(), narrow(pattern.get), offset)) ??
      fillLoop(width, pattern.get, d.address(), bytes, site),
  ];
}
