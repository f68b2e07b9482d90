// Splits words into nibbles, bytes or fields of any width, one to a word, and joins them again.
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { predictBlocks, predictWithin } from '../support/blocks';
import { WORD } from '../support/widths';

const NIBBLES = 4;
const WORD_BITS = 16;

const source = reads('int', { block: true });
const destination = writes('int', { block: true });
const counted = { listOrder: ['s', 'd', 'n'], pulse: true } as const;
const BOTH_ERRORS = [ErrorCode.badValue, ErrorCode.outOfRange];

function checkNibbles(spread: Operand, count: number): number {
  if (count < 0 || count > NIBBLES) return ErrorCode.badValue;
  return spread.holds(count) ? OK : ErrorCode.outOfRange;
}

const splitNibbles = instruction({
  ...counted,
  name: 'DIS',
  section: '7.5.6',
  summary: 'Stores the low n hexadecimal digits of s in n words from d, lowest first.',
  operands: { s: reads('int'), n: reads('int'), d: destination },
  errors: BOTH_ERRORS,
  run({ s, n, d }) {
    const count = n.int();
    const error = checkNibbles(d, count);
    if (error !== OK) return error;
    const word = s.int();
    for (let index = 0; index < count; index++) d.setInt((word >> (4 * index)) & 0xf, index);
    return OK;
  },
  predict: ({ n, d }, layout) => predictWithin(n, 0, NIBBLES) || predictBlocks(WORD, n, layout, d),
});

const joinNibbles = instruction({
  ...counted,
  name: 'UNI',
  section: '7.5.7',
  summary: 'Joins the lowest hexadecimal digit of each of n words from s into d, lowest first.',
  operands: { s: source, n: reads('int'), d: writes('int') },
  errors: BOTH_ERRORS,
  run({ s, n, d }) {
    const count = n.int();
    const error = checkNibbles(s, count);
    if (error !== OK || count === 0) return error;
    let word = 0;
    for (let index = 0; index < count; index++) word |= (s.int(index) & 0xf) << (4 * index);
    d.setInt(word);
    return OK;
  },
  predict: ({ s, n }, layout) => predictWithin(n, 0, NIBBLES) || predictBlocks(WORD, n, layout, s),
});

/** The widths of the running NDIS or NUNI. They are copied, since its results may overwrite the checked list. */
const fieldWidths = new Uint8Array(65536);

/** Fills `fieldWidths`, closing 0 included, and checks that both sides have room. */
function readWidths(list: Operand, packed: Operand, spread: Operand): number {
  let bits = 0;
  for (let count = 0; count < fieldWidths.length && list.holds(count + 1); count++) {
    const width = list.uint(count);
    if (width > WORD_BITS) return ErrorCode.badValue;
    fieldWidths[count] = width;
    bits += width;
    if (width === 0) return packed.holdsBits(bits) && spread.holds(count) ? OK : ErrorCode.outOfRange;
  }
  return ErrorCode.outOfRange;
}

const listed = {
  section: '7.5.8',
  operands: { s1: source, s2: source, d: destination },
  listOrder: ['s1', 'd', 's2'],
  pulse: true,
  errors: BOTH_ERRORS,
} as const;

const splitFields = instruction({
  ...listed,
  name: 'NDIS',
  summary: 'Cuts the bits from s1 into fields, one to a word from d. s2 lists their widths and ends with 0.',
  run({ s1, s2, d }) {
    const error = readWidths(s2, s1, d);
    if (error !== OK) return error;
    for (let index = 0, at = 0; fieldWidths[index] !== 0; index++) {
      let field = 0;
      for (let bit = 0; bit < fieldWidths[index]; bit++) field |= s1.bit(at++) << bit;
      d.setInt(field, index);
    }
    return OK;
  },
});

const joinFields = instruction({
  ...listed,
  name: 'NUNI',
  summary: 'Packs the low bits of each word from s1 end to end from d. s2 lists how many of each and ends with 0.',
  run({ s1, s2, d }) {
    const error = readWidths(s2, d, s1);
    if (error !== OK) return error;
    let at = 0;
    for (let index = 0; fieldWidths[index] !== 0; index++) {
      const field = s1.int(index);
      for (let bit = 0; bit < fieldWidths[index]; bit++) d.setBit(field >> bit, at++);
    }
    while (at % WORD_BITS !== 0) d.setBit(0, at++);
    return OK;
  },
});

function holdBytes(packed: Operand, spread: Operand, count: number): boolean {
  return count >= 0 && packed.holds((count + 1) >> 1) && spread.holds(count);
}

const bytewise = {
  ...counted,
  section: '7.5.9',
  operands: { s: source, n: reads('int'), d: destination },
  errors: [ErrorCode.outOfRange],
};

const splitBytes = instruction({
  ...bytewise,
  name: 'WTOB',
  summary: 'Stores n bytes from s, low byte first, in n words from d.',
  run({ s, n, d }) {
    const count = n.int();
    if (!holdBytes(s, d, count)) return ErrorCode.outOfRange;
    // Moved to d and then spread from the far end, the bytes survive any overlap.
    d.memory.bytes.copyWithin(d.address, s.address, s.address + count);
    for (let index = count - 1; index >= 0; index--) d.setInt(d.byte(index), index);
    return OK;
  },
  predict: ({ n, d }, layout) => predictBlocks(WORD, n, layout, d),
});

const joinBytes = instruction({
  ...bytewise,
  name: 'BTOW',
  summary: 'Packs the low bytes of n words from s two to a word from d, low byte first.',
  run({ s, n, d }) {
    const count = n.int();
    if (!holdBytes(d, s, count)) return ErrorCode.outOfRange;
    // Bytes before this one move up and the rest move down. Working outwards from it survives any overlap.
    const pivot = Math.max(0, Math.min(count, d.address - s.address));
    for (let index = pivot - 1; index >= 0; index--) d.setByte(s.byte(2 * index), index);
    for (let index = pivot; index < count; index++) d.setByte(s.byte(2 * index), index);
    if (count % 2 === 1) d.setByte(0, count);
    return OK;
  },
  predict: ({ s, n }, layout) => predictBlocks(WORD, n, layout, s),
});

export const FIELDS: Declaration[] = [splitNibbles, joinNibbles, splitFields, joinFields, splitBytes, joinBytes];
