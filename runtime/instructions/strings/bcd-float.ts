// EMOD and EREXP. Their five words hold a sign, seven BCD digits in two words, the exponent's sign and the exponent
// in BCD. The value is the digits, with a point before the last s2 of them, times ten to the exponent.
import { instruction, reads, writes, type Declaration, type KnownOperand } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import { fromBcd, NOT_BCD, toBcd } from '../support/bcd';
import { errorOutside } from '../support/blocks';
import { decimal } from './decimal';
import { INFINITE, LEAST_NORMAL, scaledSingle, SIGN_BIT, sourceError } from './single';

const Word = { sign: 0, lowDigits: 1, highDigits: 2, exponentSign: 3, exponent: 4 } as const;
const WORDS = 5;
const DIGITS = 7;
const SIGNIFICANT_DIGITS = 6;
const GREATEST_EXPONENT = 38;

const predict = ({ s2 }: { readonly s2: KnownOperand }): number => errorOutside(s2, ErrorCode.badValue, 0, DIGITS);

export const BCD_FLOAT: Declaration[] = [
  instruction({
    name: 'EMOD',
    section: '7.11.20',
    summary: 'Splits the float s1 into a sign, seven BCD digits of which s2 are decimals, and an exponent, at d.',
    operands: { s1: reads('real'), s2: reads('int'), d: writes('int', { length: WORDS }) },
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange, ErrorCode.badFloat],
    predict,
    run({ s1, s2, d }) {
      const error = sourceError(s1.dint());
      if (error !== OK) return error;
      const decimals = s2.uint();
      if (decimals > DIGITS) return ErrorCode.badValue;
      const highest = decimal.setSingle(s1.dint()).roundToDigits(SIGNIFICANT_DIGITS).highestPlace();
      let digits = 0;
      for (let index = 0; index < DIGITS; index++) digits = (digits << 4) | decimal.digitAt(highest - index);
      const exponent = digits === 0 ? 0 : highest - (DIGITS - 1) + decimals;
      d.setInt(decimal.isNegative ? 1 : 0, Word.sign);
      d.setInt(digits, Word.lowDigits);
      d.setInt(digits >> 16, Word.highDigits);
      d.setInt(exponent < 0 ? 1 : 0, Word.exponentSign);
      d.setInt(toBcd(Math.abs(exponent)), Word.exponent);
      return OK;
    },
  }),
  instruction({
    name: 'EREXP',
    section: '7.11.21',
    summary: 'Joins the sign, the BCD digits of which s2 are decimals, and the exponent at s1 into the float d.',
    operands: { s1: reads('int', { length: WORDS }), s2: reads('int'), d: writes('real') },
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange, ErrorCode.floatOverflow],
    predict,
    run({ s1, s2, d }) {
      const sign = s1.uint(Word.sign);
      const digits = fromBcd((s1.int(Word.highDigits) << 16) | s1.uint(Word.lowDigits));
      const exponentSign = s1.uint(Word.exponentSign);
      const exponent = fromBcd(s1.uint(Word.exponent));
      const decimals = s2.uint();
      if (sign > 1 || exponentSign > 1 || decimals > DIGITS) return ErrorCode.badValue;
      if (digits === NOT_BCD || exponent === NOT_BCD || exponent > GREATEST_EXPONENT) return ErrorCode.badValue;
      const size = scaledSingle(digits, (exponentSign === 1 ? 0 - exponent : exponent) - decimals);
      if (size >= INFINITE) return ErrorCode.floatOverflow;
      if (size < LEAST_NORMAL) d.setDint(0);
      else d.setDint(sign === 1 ? size | SIGN_BIT : size);
      return OK;
    },
  }),
];
