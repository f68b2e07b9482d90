// BINDA, BINHA and BCDDA, and DABIN, HABIN and DABCD, which undo them: numbers as text of a fixed width.
import { Sm } from '../../scan/special-devices';
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { fromBcdOf, NOT_BCD } from '../support/bcd';
import { buildString, type StringBuilder } from '../support/strings';
import { WIDTHS, type Width } from '../support/widths';
import { decimal } from './decimal';
import { hexCharacter, hexDigit, NO_POINT, NOT_A_DIGIT, paddedDigit, storeSigned } from './digits';

/** While this relay is on, the text gets no closing 0, so that it can be a field within a longer string. */
const SM_UNCLOSED = Sm.textLength;

function storeField(text: StringBuilder, d: Operand): number {
  return d.memory.sm(SM_UNCLOSED) ? text.storeUnclosedIn(d) : text.storeIn(d);
}

/** Stores four bits for each character, the first character highest. */
function storeNibbles(s: Operand, digitOf: (byte: number) => number, width: Width, d: Operand): number {
  const length = width.bits >> 2;
  if (s.room() < length) return ErrorCode.outOfRange;
  let pattern = 0;
  for (let index = 0; index < length; index++) {
    const digit = digitOf(s.byte(index));
    if (digit === NOT_A_DIGIT) return ErrorCode.badValue;
    pattern = (pattern << 4) | digit;
  }
  width.write(d, pattern, 0);
  return OK;
}

function fieldsOf(width: Width): Declaration[] {
  const { prefix, bits, type } = width;
  const nibbles = bits / 4;
  const decimalDigits = bits === 16 ? 5 : 10;
  const toText = { operands: { s: reads(type), d: writes('string') }, pulse: true };
  const fromText = {
    operands: { s: reads('string'), d: writes(type) },
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange],
  };
  return [
    instruction({
      ...toText,
      name: `${prefix}BINDA`,
      section: '7.11.1',
      summary: `Writes s at d as a sign and ${decimalDigits} decimal digits, with spaces for leading zeros.`,
      errors: [ErrorCode.outOfRange],
      run({ s, d }) {
        const text = buildString();
        decimal.setInteger(width.read(s, 0)).addSignedTo(text, decimalDigits + 1, 0);
        return storeField(text, d);
      },
    }),
    instruction({
      ...toText,
      name: `${prefix}BINHA`,
      section: '7.11.2',
      summary: `Writes s at d as ${nibbles} hexadecimal digits.`,
      errors: [ErrorCode.outOfRange],
      run({ s, d }) {
        const text = buildString();
        const pattern = width.read(s, 0);
        for (let shift = bits - 4; shift >= 0; shift -= 4) text.addByte(hexCharacter((pattern >> shift) & 0xf));
        return storeField(text, d);
      },
    }),
    instruction({
      ...toText,
      name: `${prefix}BCDDA`,
      section: '7.11.3',
      summary: `Writes the ${nibbles} BCD digits of s at d as text, with spaces for leading zeros.`,
      errors: [ErrorCode.badValue, ErrorCode.outOfRange],
      run({ s, d }) {
        const value = fromBcdOf(width, width.read(s, 0));
        if (value === NOT_BCD) return ErrorCode.badValue;
        const text = buildString();
        decimal.setInteger(value).addDigitsTo(text, nibbles, 0);
        return storeField(text, d);
      },
      predict: ({ s }) => (fromBcdOf(width, s.constant ?? 0) === NOT_BCD ? ErrorCode.badValue : OK),
    }),
    instruction({
      ...fromText,
      name: `${prefix}DABIN`,
      section: '7.11.4',
      summary: `Reads a sign and ${decimalDigits} decimal digits at s into the integer d.`,
      run: ({ s, d }) =>
        s.room() > decimalDigits ? storeSigned(s, decimalDigits + 1, NO_POINT, width, d) : ErrorCode.outOfRange,
    }),
    instruction({
      ...fromText,
      name: `${prefix}HABIN`,
      section: '7.11.5',
      summary: `Reads ${nibbles} hexadecimal digits at s into the integer d.`,
      run: ({ s, d }) => storeNibbles(s, hexDigit, width, d),
    }),
    instruction({
      ...fromText,
      name: `${prefix}DABCD`,
      section: '7.11.6',
      summary: `Reads ${nibbles} decimal digits at s into d as BCD.`,
      run: ({ s, d }) => storeNibbles(s, paddedDigit, width, d),
    }),
  ];
}

export const FIXED_FIELDS: Declaration[] = WIDTHS.flatMap(fieldsOf);
