// The one test that stands in for the checks of a run of REAL arithmetic: is any value that it starts from extreme?
import { branchIf, loop, ValueType, type Code, type Local } from '../wasm/code';
import { i32, ZERO } from '../wasm/operations';
import { i32x4, v128 } from '../wasm/vectors';
import { plus } from './addresses';
import type { Emitter } from './emitter';
import { REAL_BYTES, type FloatProof } from './float-proofs';
import { MODERATE } from './magnitudes';

const LANES = 4;
const VECTOR_BYTES = LANES * REAL_BYTES;
/** A span of at least this many bytes is read in a loop. */
const SHORTEST_LOOP = 8 * VECTOR_BYTES;

interface Span {
  readonly start: number;
  end: number;
  readonly premises: number[];
}

/** Neighbouring premises. A result that lies between them joins them: testing its old value is safe, and cheaper. */
function spansOf({ premises, proven }: FloatProof): Span[] {
  const cells = new Set([...premises, ...[...proven.keys()].map(({ target }) => target.address)]);
  const spans: Span[] = [];
  let reached = -1;
  for (const address of [...cells].sort((a, b) => a - b)) {
    const last = spans[spans.length - 1];
    if (premises.has(address) && address === reached) {
      last.premises.push(address);
      last.end = address + REAL_BYTES;
    } else if (premises.has(address)) spans.push({ start: address, end: address + REAL_BYTES, premises: [address] });
    else if (address !== reached) continue;
    reached = address + REAL_BYTES;
  }
  return spans;
}

function gathered(base: Code, addresses: readonly number[]): Code[] {
  return Array.from({ length: Math.ceil(addresses.length / LANES) }, (_, vector) => {
    const [first, ...others] = addresses.slice(vector * LANES, (vector + 1) * LANES);
    const insert = (lanes: Code, address: number, at: number): Code => i32x4.loadLane(base, lanes, at + 1, address);
    return others.reduce(insert, v128.load32(base, first));
  });
}

/** With the sign shifted out, the pattern of a power of two. */
const patternOf = (exponent: number): number => (127 + exponent) * 2 ** 24;

/** Gives 1 if a premise is neither +0 nor of moderate size. */
export function anyIsExtreme(emitter: Emitter, proof: FloatProof): Code {
  const base = proof.origin === 'instance' ? emitter.instance : ZERO;
  const each = (lane: number): Code =>
    emitter.unit.module.constant(ValueType.v128, v128.const(new Uint8Array(new Uint32Array(LANES).fill(lane).buffer)));
  const vector = (): Local => emitter.temporary(ValueType.v128);
  const [value, size, one, largest, smallest, lowest] = Array.from({ length: 6 }, vector);
  const take = (lanes: Code): Code => [
    size.set(i32x4.add(value.tee(lanes), value.get)),
    largest.set(i32x4.maxU(largest.get, size.get)),
    // Zero wraps round, and so does not count as small. Minus zero is the lowest pattern of all.
    smallest.set(i32x4.minU(smallest.get, i32x4.sub(size.get, one.get))),
    lowest.set(i32x4.min(lowest.get, value.get)),
  ];
  const at = emitter.temporary();
  const takeSpan = ({ start, end }: Span): Code => {
    // The last vector may overlap the one before it.
    const last = end - VECTOR_BYTES;
    const offsets = Array.from({ length: Math.ceil((last - start) / VECTOR_BYTES) }, (_, n) => n * VECTOR_BYTES);
    const others =
      end - start < SHORTEST_LOOP
        ? offsets.map((offset) => take(v128.load(base, start + offset)))
        : [
            at.set(plus(base, start)),
            loop((again) => [
              take(v128.load(at.get)),
              branchIf(i32.ltU(at.tee(plus(at.get, VECTOR_BYTES)), plus(base, last)), again),
            ]),
          ];
    return [others, take(v128.load(base, last))];
  };
  const spans = spansOf(proof);
  const isDense = ({ start, end, premises }: Span): boolean =>
    end - start >= VECTOR_BYTES && end - start <= premises.length * VECTOR_BYTES;
  const scattered = spans.flatMap((span) => (isDense(span) ? [] : span.premises));
  const isLarge = i32x4.gtU(largest.get, each(patternOf(MODERATE.most)));
  const isSmall = i32x4.ltU(smallest.get, each(patternOf(MODERATE.least) - 1));
  return [
    largest.set(lowest.tee(one.tee(each(1)))),
    smallest.set(each(-1)),
    spans.filter(isDense).map(takeSpan),
    gathered(base, scattered).map(take),
    v128.anyTrue(v128.or(v128.or(isLarge, isSmall), i32x4.eq(lowest.get, each(2 ** 31)))),
  ];
}
