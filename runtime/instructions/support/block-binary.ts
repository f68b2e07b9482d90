import type { InlineOperand } from '../../compiler/inline';
import { NOTHING, when, type Code } from '../../compiler/wasm/code';
import { i32 } from '../../compiler/wasm/operations';
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode } from '../error-codes';
import { blockErrors, predictBlocks } from './blocks';
import { extent, forEachElement } from './inline-blocks';
import type { Width } from './widths';

/** A destination may be its source exactly, but may not be shifted against it. */
function straddles(d: InlineOperand, source: InlineOperand, bytes: Code): Code {
  const [ahead, behind] = [i32.sub(d.address(), source.address()), i32.sub(source.address(), d.address())];
  return i32.and(i32.ne(d.address(), source.address()), i32.or(i32.ltU(ahead, bytes), i32.ltU(behind, bytes)));
}

/** An instruction that combines n elements of s1 with those of s2, or with a constant, into d. */
export function blockBinary(
  width: Width,
  naming: Pick<Declaration, 'name' | 'st' | 'section' | 'summary'>,
  combine: (left: Code, right: Code) => Code,
): Declaration {
  return instruction({
    ...naming,
    operands: {
      s1: reads(width.type, { block: true, countedBy: 'n' }),
      s2: reads(width.type, { block: true, countedBy: 'n', constant: true }),
      n: reads('int'),
      d: writes(width.type, { block: true, countedBy: 'n' }),
    },
    listOrder: ['s1', 's2', 'd', 'n'],
    pulse: true,
    errors: blockErrors(width),
    emit({ s1, s2, n, d }, site) {
      const { check, count, bytes } = extent(n, site, d, s1, s2);
      return [
        check,
        [s1, s2].map((s) => (s.stride === 0 ? NOTHING : when(straddles(d, s, bytes), site.fail(ErrorCode.outOfRange)))),
        forEachElement(count, [s1, s2, d], site, (left, right, to) => to.set(combine(left.get(), right.get()))),
      ];
    },
    predict: ({ s1, s2, n, d }, layout) => predictBlocks(width, n, layout, s1, s2, d),
  });
}
