// BMOV, FMOV, DFMOV and BXCH.
import { instruction, modifies, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import { blockErrors, predictBlocks } from '../support/blocks';
import { emitCopy, emitFill } from '../support/inline-blocks';
import { WIDTHS, WORD, type Width } from '../support/widths';

export const BLOCK_MOVE = instruction({
  name: 'BMOV',
  section: '6.4.6',
  summary: 'Copies n words from s to d; the two runs may overlap.',
  operands: {
    s: reads('int', { block: true, countedBy: 'n', digits: true }),
    n: reads('int'),
    d: writes('int', { block: true, countedBy: 'n', digits: true }),
  },
  listOrder: ['s', 'd', 'n'],
  pulse: true,
  errors: [ErrorCode.outOfRange],
  emit: ({ s, n, d }, site) => emitCopy(s, d, n, site),
  predict: ({ s, n, d }, layout) => predictBlocks(WORD, n, layout, s, d),
});

function fill(width: Width): Declaration {
  return instruction({
    name: `${width.prefix}FMOV`,
    section: width === WORD ? '6.4.7' : '6.4.8',
    summary: `Stores the ${width.bits}-bit value s in each of n elements from d.`,
    operands: {
      s: reads(width.type),
      n: reads('int'),
      d: writes(width.type, { block: true, countedBy: 'n', digits: true }),
    },
    listOrder: ['s', 'd', 'n'],
    pulse: true,
    errors: blockErrors(width),
    emit: ({ s, n, d }, site) => emitFill(width, s, d, n, site),
    predict: ({ n, d }, layout) => predictBlocks(width, n, layout, d),
  });
}

const blockExchange = instruction({
  name: 'BXCH',
  section: '6.4.10',
  summary: 'Exchanges n words from d1 with n words from d2; the two runs may not overlap.',
  operands: {
    n: reads('int'),
    d1: modifies('int', { block: true, countedBy: 'n' }),
    d2: modifies('int', { block: true, countedBy: 'n' }),
  },
  listOrder: ['d1', 'd2', 'n'],
  pulse: true,
  errors: [ErrorCode.outOfRange],
  run({ n, d1, d2 }) {
    const count = n.int();
    if (count < 0 || !d1.holds(count) || !d2.holds(count) || d1.overlaps(count, d2, count)) return ErrorCode.outOfRange;
    for (let index = 0; index < count; index++) {
      const first = d1.int(index);
      d1.setInt(d2.int(index), index);
      d2.setInt(first, index);
    }
    return OK;
  },
  predict: ({ n, d1, d2 }, layout) => predictBlocks(WORD, n, layout, d1, d2),
});

export const BLOCK_TRANSFER: Declaration[] = [BLOCK_MOVE, ...WIDTHS.map(fill), blockExchange];
