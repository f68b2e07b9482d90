// SER, MAX and MIN. Each gives the position of its first find, counted from 1, and the number of finds.
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { predictBlocks, predictWithin } from '../support/blocks';
import { WIDTHS, type Width } from '../support/widths';
import { predictSource } from './source';

const SM_BINARY_SEARCH = 702;

/** In ascending data, the index of the first element that is not below the key. */
function bisect(width: Width, data: Operand, count: number, key: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (width.read(data, middle) < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

function search(width: Width): Declaration {
  return instruction({
    name: `${width.prefix}SER`,
    section: '7.5.1',
    summary:
      `Looks for s1 among n ${width.bits}-bit values from s2, and stores the first position and the number of ` +
      'matches in d. With SM702 on it makes a binary search of ascending data.',
    operands: {
      s1: reads(width.type),
      s2: reads(width.type, { block: true }),
      n: reads('int'),
      d: writes('int', { length: 2 }),
    },
    listOrder: ['s1', 's2', 'd', 'n'],
    pulse: true,
    errors: [ErrorCode.outOfRange],
    run({ s1, s2, n, d }) {
      const count = n.int();
      if (count <= 0) return OK;
      if (!width.holds(s2, count)) return ErrorCode.outOfRange;
      const key = width.read(s1, 0);
      const isSorted = d.memory.sm(SM_BINARY_SEARCH);
      let position = 0;
      let matches = 0;
      for (let index = isSorted ? bisect(width, s2, count, key) : 0; index < count; index++) {
        if (width.read(s2, index) === key) {
          if (matches++ === 0) position = index + 1;
        } else if (isSorted) break;
      }
      d.setInt(position, 0);
      d.setInt(matches, 1);
      return OK;
    },
    predict: ({ s2, n }, layout) => (predictWithin(n, 1) === OK ? predictBlocks(width, n, layout, s2) : OK),
  });
}

function extreme(width: Width, name: 'MAX' | 'MIN'): Declaration {
  const isMax = name === 'MAX';
  return instruction({
    name: width.prefix + name,
    section: isMax ? '7.5.10' : '7.5.11',
    summary:
      `Stores the ${isMax ? 'greatest' : 'least'} of n ${width.bits}-bit values from s in d, ` +
      'followed by a word for its first position and a word for how often it occurs.',
    operands: { s: reads(width.type, { block: true }), n: reads('int'), d: writes('int', { length: width.words + 2 }) },
    listOrder: ['s', 'd', 'n'],
    pulse: true,
    errors: [ErrorCode.outOfRange],
    run({ s, n, d }) {
      const count = n.int();
      if (count === 0) return OK;
      if (count < 0 || !width.holds(s, count)) return ErrorCode.outOfRange;
      let best = width.read(s, 0);
      let position = 1;
      let matches = 1;
      for (let index = 1; index < count; index++) {
        const value = width.read(s, index);
        if (value === best) matches++;
        else if (isMax ? value > best : value < best) {
          best = value;
          position = index + 1;
          matches = 1;
        }
      }
      width.write(d, best, 0);
      d.setInt(position, width.words);
      d.setInt(matches, width.words + 1);
      return OK;
    },
    predict: ({ s, n }, layout) => predictSource(width, n, layout, s),
  });
}

export const SEARCHES: Declaration[] = WIDTHS.flatMap((width) => [
  search(width),
  extreme(width, 'MAX'),
  extreme(width, 'MIN'),
]);
