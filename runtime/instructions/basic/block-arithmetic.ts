// BK+ BK- DBK+ DBK-
import { i32 } from '../../compiler/wasm/operations';
import type { Declaration } from '../declaration';
import { blockBinary } from '../support/block-binary';
import { WIDTHS, WORD, type Width } from '../support/widths';
import { MINUS, PLUS, spellings, type Operator } from './operators';

function blockSum(width: Width, operator: Operator): Declaration {
  const naming = {
    ...spellings(`${width.prefix}BK`, operator),
    section: width === WORD ? '6.2.13' : '6.2.14',
    summary: `Stores s1 ${operator.symbol} s2 in d for each of n ${width.bits}-bit elements; s2 may be a constant.`,
  };
  return blockBinary(width, naming, i32[operator.operation]);
}

export const BLOCK_ARITHMETIC: Declaration[] = WIDTHS.flatMap((width) => [
  blockSum(width, PLUS),
  blockSum(width, MINUS),
]);
