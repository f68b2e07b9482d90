// LEN, RIGHT, LEFT, MIDR, MIDW, INSTR, STRINS and STRDEL. Positions count bytes from 1.
import { when } from '../../compiler/wasm/code';
import { i32 } from '../../compiler/wasm/operations';
import { instruction, modifies, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { lengthOf, NO_END } from '../support/inline-strings';
import { buildString, MAX_STRING_BYTES, stringWords } from '../support/strings';
import { errorOutside } from '../support/blocks';

/** The count that makes MIDR and MIDW take all that there is. */
const ALL = -1;

function endOfString(name: 'RIGHT' | 'LEFT'): Declaration {
  const isRight = name === 'RIGHT';
  return instruction({
    name,
    section: '7.11.15',
    summary: `Stores the ${isRight ? 'last' : 'first'} n characters of string s in d.`,
    operands: { s: reads('string'), n: reads('int'), d: writes('string') },
    listOrder: ['s', 'd', 'n'],
    pulse: true,
    errors: [ErrorCode.outOfRange],
    predict: ({ n }) => errorOutside(n, ErrorCode.outOfRange, 0),
    run({ s, n, d }) {
      const length = s.stringLength();
      const count = n.int();
      if (count < 0 || count > length) return ErrorCode.outOfRange;
      const start = isRight ? length - count : 0;
      const end = start + count;
      return buildString().addPart(s, start, end).storeIn(d);
    },
  });
}

function occursAt(sought: Operand, length: number, text: Operand, start: number): boolean {
  for (let index = 0; index < length; index++) if (text.byte(start + index) !== sought.byte(index)) return false;
  return true;
}

export const EDITING: Declaration[] = [
  instruction({
    name: 'LEN',
    section: '7.11.8',
    summary: 'Stores the number of bytes of string s in d.',
    operands: { s: reads('string'), d: writes('int') },
    pulse: true,
    errors: [ErrorCode.outOfRange],
    emit({ s, d }, site) {
      const length = site.temporary();
      return [when(i32.eq(length.tee(lengthOf(s, site)), NO_END), site.fail(ErrorCode.outOfRange)), d.set(length.get)];
    },
  }),
  endOfString('RIGHT'),
  endOfString('LEFT'),
  instruction({
    name: 'MIDR',
    section: '7.11.16',
    summary: 'Stores s2[1] characters of string s1, from position s2[0], in d; a count of -1 takes the rest.',
    operands: { s1: reads('string'), s2: reads('int', { length: 2 }), d: writes('string') },
    listOrder: ['s1', 'd', 's2'],
    pulse: true,
    errors: [ErrorCode.outOfRange],
    run({ s1, s2, d }) {
      const length = s1.stringLength();
      const start = s2.int(0) - 1;
      const count = s2.int(1);
      if (start < 0 || start >= length || count < ALL) return ErrorCode.outOfRange;
      const end = count === ALL ? length : Math.min(start + count, length);
      return buildString().addPart(s1, start, end).storeIn(d);
    },
  }),
  instruction({
    name: 'MIDW',
    section: '7.11.16',
    summary: 'Overwrites string d, from position s2[0], with the first s2[1] characters of s1; -1 takes them all.',
    operands: { s1: reads('string'), s2: reads('int', { length: 2 }), d: modifies('string') },
    listOrder: ['s1', 'd', 's2'],
    pulse: true,
    errors: [ErrorCode.outOfRange],
    run({ s1, s2, d }) {
      const available = s1.stringLength();
      const length = d.stringLength();
      const start = s2.int(0) - 1;
      const count = s2.int(1);
      if (available < 0 || start < 0 || start >= length || count < ALL || count > available)
        return ErrorCode.outOfRange;
      if (count === 0) return buildString().storeIn(d);
      const taken = Math.min(count === ALL ? available : count, length - start);
      const end = start + taken;
      return buildString().addPart(d, 0, start).addPart(s1, 0, taken).addPart(d, end, length).storeIn(d);
    },
  }),
  instruction({
    name: 'INSTR',
    section: '7.11.17',
    summary: 'Looks for string s1 in string s2 from position n, and stores where it starts, or 0, in d.',
    operands: { s1: reads('string'), s2: reads('string'), n: reads('int'), d: writes('int') },
    listOrder: ['s1', 's2', 'd', 'n'],
    pulse: true,
    errors: [ErrorCode.badValue],
    predict: ({ n }) => errorOutside(n, ErrorCode.badValue, 1),
    run({ s1, s2, n, d }) {
      const soughtLength = s1.stringLength();
      const length = s2.stringLength();
      let start = n.int() - 1;
      if (soughtLength < 0 || start < 0 || start >= length) return ErrorCode.badValue;
      const lastStart = length - soughtLength;
      while (start <= lastStart && !occursAt(s1, soughtLength, s2, start)) start++;
      d.setInt(start <= lastStart && soughtLength > 0 ? start + 1 : 0);
      return OK;
    },
  }),
  instruction({
    name: 'STRINS',
    section: '7.11.18',
    summary: 'Inserts string s into string d, so that it starts at position n.',
    operands: { s: reads('string'), n: reads('int'), d: modifies('string') },
    listOrder: ['s', 'd', 'n'],
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange],
    predict: ({ n }) => errorOutside(n, ErrorCode.badValue, 1, MAX_STRING_BYTES),
    run({ s, n, d }) {
      const added = s.stringLength();
      const length = d.stringLength();
      const start = n.int() - 1;
      if (added < 0 || length < 0) return ErrorCode.outOfRange;
      if (length + added > MAX_STRING_BYTES || start < 0 || start >= MAX_STRING_BYTES || start > length)
        return ErrorCode.badValue;
      if (s.overlaps(stringWords(added), d, stringWords(length + added))) return ErrorCode.outOfRange;
      return buildString().addPart(d, 0, start).addPart(s, 0, added).addPart(d, start, length).storeIn(d);
    },
  }),
  instruction({
    name: 'STRDEL',
    section: '7.11.19',
    summary: 'Deletes n2 characters of string d from position n1, and clears the words that this frees.',
    operands: { n1: reads('int'), n2: reads('int'), d: modifies('string') },
    listOrder: ['d', 'n1', 'n2'],
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange],
    predict: ({ n1, n2 }) =>
      errorOutside(n1, ErrorCode.badValue, 1, MAX_STRING_BYTES) ||
      errorOutside(n2, ErrorCode.badValue, 0, MAX_STRING_BYTES),
    run({ n1, n2, d }) {
      const length = d.stringLength();
      const start = n1.int() - 1;
      const count = n2.int();
      if (length < 0) return ErrorCode.outOfRange;
      if (length > MAX_STRING_BYTES || start < 0 || start >= length || count < 0 || start + count > length)
        return ErrorCode.badValue;
      const filled = stringWords(length) * 2;
      for (let to = start; to < filled; to++) d.setByte(to + count < length ? d.byte(to + count) : 0, to);
      return OK;
    },
  }),
];
