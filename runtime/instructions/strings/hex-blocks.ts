// ASC and HEX: runs of words as hexadecimal text, the lowest digit of each word first.
import { instruction, reads, writes, type Declaration, type KnownOperand } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import { errorOutside } from '../support/blocks';
import { hexCharacter, hexDigit, NOT_A_DIGIT } from './digits';

/** Every digit is read before any is written, because the source and the destination may overlap. */
const digits = new Uint8Array(0x8000);

const textWords = (count: number): number => (count + 1) >> 1;
const binaryWords = (count: number): number => (count + 3) >> 2;
const predict = ({ n }: { readonly n: KnownOperand }): number => errorOutside(n, ErrorCode.outOfRange, 0);

export const HEX_BLOCKS: Declaration[] = [
  instruction({
    name: 'ASC',
    section: '7.11.13',
    summary: 'Writes n hexadecimal digits of the words from s as characters at d, the lowest digit first.',
    operands: { s: reads('int', { block: true }), n: reads('int'), d: writes('string') },
    listOrder: ['s', 'd', 'n'],
    pulse: true,
    errors: [ErrorCode.outOfRange],
    predict,
    run({ s, n, d }) {
      const count = n.int();
      if (count < 0 || !s.holds(binaryWords(count)) || !d.holds(textWords(count))) return ErrorCode.outOfRange;
      for (let index = 0; index < count; index++) digits[index] = (s.int(index >> 2) >> ((index & 3) * 4)) & 0xf;
      for (let index = 0; index < count; index++) d.setByte(hexCharacter(digits[index]), index);
      if (count & 1) d.setByte(0, count);
      return OK;
    },
  }),
  instruction({
    name: 'HEX',
    section: '7.11.14',
    summary: 'Reads n hexadecimal characters at s into the words from d, the lowest digit first.',
    operands: { s: reads('string'), n: reads('int'), d: writes('int', { block: true }) },
    listOrder: ['s', 'd', 'n'],
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange],
    predict,
    run({ s, n, d }) {
      const count = n.int();
      if (count < 0 || count > s.room() || !d.holds(binaryWords(count))) return ErrorCode.outOfRange;
      for (let index = 0; index < count; index++) {
        const digit = hexDigit(s.byte(index));
        if (digit === NOT_A_DIGIT) return ErrorCode.badValue;
        digits[index] = digit;
      }
      for (let first = 0; first < count; first += 4) {
        let word = 0;
        for (let index = Math.min(first + 4, count) - 1; index >= first; index--) word = (word << 4) | digits[index];
        d.setInt(word, first >> 2);
      }
      return OK;
    },
  }),
];
