// The comparison contacts: LD=, ANDD<, ORE>=, LD$<> and the rest.
import { i32, ZERO } from '../../compiler/wasm/operations';
import { contacts, reads, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import { FLOAT_FORMATS, SINGLE, checkedOperand, isBadConstant, type FloatFormat } from '../support/float';
import { emitStringMismatch, emitStringOrder } from '../support/inline-strings';
import { WIDTHS, WORD, type Width } from '../support/widths';
import { RELATIONS, stEnding, type Relation } from './relations';

function integerContacts(width: Width, relation: Relation): Declaration[] {
  return contacts(width.prefix + relation.symbol, width.prefix + stEnding(relation), {
    section: width === WORD ? '6.1.1' : '6.1.2',
    summary: `Conducts while s1 ${relation.phrase} s2, as signed ${width.bits}-bit integers.`,
    operands: { s1: reads(width.type), s2: reads(width.type) },
    errors: [],
    emit: ({ s1, s2 }) => i32[relation.operation](s1.get(), s2.get()),
  });
}

function floatContacts(format: FloatFormat, relation: Relation): Declaration[] {
  return contacts(format.prefix + relation.symbol, format.prefix + stEnding(relation), {
    section: format === SINGLE ? '6.1.3' : '6.1.4',
    summary: `Conducts while s1 ${relation.phrase} s2, as ${format.precision}-precision numbers.`,
    operands: { s1: reads(format.type), s2: reads(format.type) },
    errors: [ErrorCode.badFloat],
    emit: ({ s1, s2 }, site) =>
      format.operations[relation.operation](checkedOperand(format, site, s1), checkedOperand(format, site, s2)),
    predict: ({ s1, s2 }) => (isBadConstant(format, s1) || isBadConstant(format, s2) ? ErrorCode.badFloat : OK),
  });
}

function stringContacts(relation: Relation): Declaration[] {
  const compare = relation.operation === 'eq' || relation.operation === 'ne' ? emitStringMismatch : emitStringOrder;
  return contacts(`$${relation.symbol}`, `STRING${stEnding(relation)}`, {
    section: '6.1.5',
    summary: `Conducts while string s1 ${relation.phrase} string s2, in the order of their character codes.`,
    operands: { s1: reads('string'), s2: reads('string') },
    errors: [ErrorCode.outOfRange],
    emit: ({ s1, s2 }, site) => i32[relation.operation](compare(s1, s2, site), ZERO),
  });
}

export const COMPARISON: Declaration[] = [
  ...WIDTHS.flatMap((width) => RELATIONS.flatMap((relation) => integerContacts(width, relation))),
  ...FLOAT_FORMATS.flatMap((format) => RELATIONS.flatMap((relation) => floatContacts(format, relation))),
  ...RELATIONS.flatMap(stringContacts),
];
