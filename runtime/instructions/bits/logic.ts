// AND, OR, XOR and XNR of words, double words and blocks.
import type { Code } from '../../compiler/wasm/code';
import { i32 } from '../../compiler/wasm/operations';
import type { Declaration } from '../declaration';
import { binary } from '../support/binary';
import { blockBinary } from '../support/block-binary';
import { WIDTHS, WORD } from '../support/widths';

interface Gate {
  readonly name: string;
  readonly phrase: string;
  emit(left: Code, right: Code): Code;
}

/** In the manual's order, which gives each two sections. */
const GATES: readonly Gate[] = [
  { name: 'AND', phrase: 'AND', emit: i32.and },
  { name: 'OR', phrase: 'OR', emit: i32.or },
  { name: 'XOR', phrase: 'exclusive OR', emit: i32.xor },
  { name: 'XNR', phrase: 'exclusive NOR', emit: (left, right) => i32.xor(i32.xor(left, right), i32.const(-1)) },
];

export const LOGIC: Declaration[] = GATES.flatMap(({ name, phrase, emit }, position) => [
  ...WIDTHS.flatMap((width) =>
    binary({
      name: (width.prefix || 'W') + name,
      // The page of WOR also gives it this older name.
      ...(name === 'OR' && width === WORD && { st: ['WOR', 'WOR_3_M'] }),
      section: `7.1.${2 * position + 1}`,
      summary: `Stores the bitwise ${phrase} of the ${width.bits}-bit values s1 and s2 in d.`,
      inPlace: `Replaces the ${width.bits}-bit value d by its bitwise ${phrase} with s.`,
      type: width.type,
      errors: [],
      emit: (s1, s2, d) => d.set(emit(s1.get(), s2.get())),
    }),
  ),
  blockBinary(
    WORD,
    {
      name: `BK${name}`,
      section: `7.1.${2 * position + 2}`,
      summary: `Stores the bitwise ${phrase} of s1 and s2 in d for each of n words; s2 may be a constant.`,
    },
    emit,
  ),
]);
