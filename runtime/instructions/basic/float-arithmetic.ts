// E+ E- E* E/ in single precision, and ED+ ED- ED* ED/ in double.
import type { Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import { binary } from '../support/binary';
import {
  DOUBLE,
  SINGLE,
  checkedDivisor,
  checkedOperand,
  checkedResult,
  isBadConstant,
  type FloatFormat,
} from '../support/float';
import { MINUS, OVER, PLUS, TIMES, spellings, type Operator } from './operators';

function floatArithmetic(format: FloatFormat, operator: Operator, section: string): Declaration[] {
  const divides = operator === OVER;
  const where = `in d, in ${format.precision} precision.`;
  return binary({
    ...spellings(format.prefix, operator),
    section,
    summary: `Stores s1 ${operator.symbol} s2 ${where}`,
    inPlace: operator === PLUS || operator === MINUS ? `Stores d ${operator.symbol} s ${where}` : undefined,
    type: format.type,
    errors: [...(divides ? [ErrorCode.badValue] : []), ErrorCode.badFloat, ErrorCode.floatOverflow],
    emit(s1, s2, d, site) {
      const left = checkedOperand(format, site, s1);
      const right = checkedOperand(format, site, s2);
      const result = format.operations[operator.operation](left, divides ? checkedDivisor(format, site, right) : right);
      return site.storeChecked(d, checkedResult(format, site, result));
    },
    predict(s1, s2) {
      if (isBadConstant(format, s1) || isBadConstant(format, s2)) return ErrorCode.badFloat;
      return divides && s2.constant === 0 ? ErrorCode.badValue : OK;
    },
  });
}

export const FLOAT_ARITHMETIC: Declaration[] = [
  ...[PLUS, MINUS].flatMap((operator) => floatArithmetic(SINGLE, operator, '6.2.9')),
  ...[PLUS, MINUS].flatMap((operator) => floatArithmetic(DOUBLE, operator, '6.2.10')),
  ...[TIMES, OVER].flatMap((operator) => floatArithmetic(SINGLE, operator, '6.2.11')),
  ...[TIMES, OVER].flatMap((operator) => floatArithmetic(DOUBLE, operator, '6.2.12')),
];
