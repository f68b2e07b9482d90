// How the ranges of a peer are shared out among block reads.
import { READABLE, rangeHolding, wordsIn, type WordRange } from '../../../runtime/cpus/memory-map';
import { Limit } from '../../mc/frame';
import { BEAT_WORD, HOLD_WORD } from './marks';

/** A block that names a module counts twice against a CPU's limit. */
const MOST_BLOCKS = Limit.blocks / 2;

export interface Piece extends WordRange {
  /** Where its words go among the ranges laid end to end. A mark goes nowhere. */
  readonly at?: number;
}

const mark = (first: number): Piece => ({ first, count: 1 });

/** The blocks of each request. Each request's first word is the beat. */
export function planReads(ranges: readonly WordRange[]): Piece[][] {
  const pieces = ranges.flatMap((range, index) => aroundBeat(range, wordsIn(ranges.slice(0, index))));
  const whole = [mark(BEAT_WORD), ...pieces];
  if (wordsIn(whole) <= Limit.words && whole.length <= MOST_BLOCKS) return [whole];
  const lastWords = READABLE.flatMap((area) => {
    const last = ranges.findLast(({ first }) => rangeHolding([area], first));
    return last ? [mark(last.first + last.count - 1)] : [];
  });
  const requests = [[mark(BEAT_WORD), mark(HOLD_WORD), ...lastWords]];
  for (const piece of pieces)
    for (let done = 0; done < piece.count;) {
      const request = requests[requests.length - 1];
      const count = request.length < MOST_BLOCKS ? Math.min(piece.count - done, Limit.words - wordsIn(request)) : 0;
      if (count === 0) requests.push([mark(HOLD_WORD)]);
      else request.push({ first: piece.first + done, count, at: piece.at + done });
      done += count;
    }
  return requests;
}

/** The beat's word is empty in the memory itself, so leaving it out makes room for the mark. */
function aroundBeat({ first, count }: WordRange, at: number): Required<Piece>[] {
  const before = BEAT_WORD - first;
  if (before < 0 || before >= count) return [{ first, count, at }];
  return [
    { first, count: before, at },
    { first: BEAT_WORD + 1, count: count - before - 1, at: at + before + 1 },
  ].filter((piece) => piece.count > 0);
}
