// BKCMP and DBKCMP.
import { Context, Entered } from '../../compiler/context-memory';
import { Shape } from '../../memory/location';
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { blockErrors, negativeCountError, predictBlocks } from '../support/blocks';
import { WIDTHS, WORD, type Width } from '../support/widths';
import { RELATIONS, stEnding, type Relation } from './relations';

/** Whether a source has `count` elements. A constant stands for any number of them. */
function supplies(width: Width, source: Operand, count: number): boolean {
  return source.isConstant || width.holds(source, count);
}

function elementOf(width: Width, source: Operand, index: number): number {
  return width.read(source, source.isConstant ? 0 : index);
}

const SM_ALL_MATCH = 704;
const SM_ALL_MATCH_IN_SCAN = 716;
const SM_ALL_MATCH_IN_INTERRUPT = 717;

/** Whether `count` result bits, if they lie in words, share one with the source. */
function overwrites(results: Operand, count: number, source: Operand, width: Width): boolean {
  if (results.shape !== Shape.wordBit || source.isConstant) return false;
  return results.overlaps((results.detail + count + 15) >> 4, source, count * width.words);
}

function blockComparison(width: Width, relation: Relation): Declaration {
  return instruction({
    name: `${width.prefix}BKCMP${relation.symbol}`,
    st: [`${width.prefix}BKCMP${stEnding(relation)}`],
    section: width === WORD ? '6.1.6' : '6.1.7',
    summary:
      `Sets each of n bits from d to whether that ${width.bits}-bit element of s1 ${relation.phrase} ` +
      'the same element of s2, and SM704 to whether all are on.',
    operands: {
      s1: reads(width.type, { block: true, countedBy: 'n', constant: true }),
      s2: reads(width.type, { block: true, countedBy: 'n' }),
      n: reads('int'),
      d: writes('bit', { block: true, countedBy: 'n' }),
    },
    listOrder: ['s1', 's2', 'd', 'n'],
    pulse: true,
    errors: blockErrors(width),
    run({ s1, s2, n, d }) {
      const count = n.int();
      if (count <= 0) return count === 0 ? OK : negativeCountError(width);
      if (!supplies(width, s1, count) || !width.holds(s2, count) || !d.holdsBits(count)) return ErrorCode.outOfRange;
      if (overwrites(d, count, s1, width) || overwrites(d, count, s2, width)) return ErrorCode.outOfRange;
      let all = true;
      for (let index = 0; index < count; index++) {
        const holds = relation.holds(elementOf(width, s1, index), width.read(s2, index));
        d.setBit(holds ? 1 : 0, index);
        all &&= holds;
      }
      d.memory.setSm(SM_ALL_MATCH, all);
      if (width !== WORD) {
        const inScan = d.memory.register(Context.entered) === Entered.byScan;
        d.memory.setSm(inScan ? SM_ALL_MATCH_IN_SCAN : SM_ALL_MATCH_IN_INTERRUPT, all);
      }
      return OK;
    },
    predict: ({ s1, s2, n }, layout) => predictBlocks(width, n, layout, s1, s2),
  });
}

export const BLOCK_COMPARISON: Declaration[] = WIDTHS.flatMap((width) =>
  RELATIONS.map((relation) => blockComparison(width, relation)),
);
