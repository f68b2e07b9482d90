// Instructions as a list writes them, with the K, H or E of each constant.
import { spell } from '../../../runtime/compiler/check/source-text';
import type { Expression, ListLine } from '../../../runtime/language/syntax';

export type Instruction = Extract<ListLine, { kind: 'instruction' }>;

export function spellOperand(operand: Expression): string {
  if (operand.kind === 'string') return `"${operand.value}"`;
  if (operand.kind === 'real') return `E${operand.value}`;
  if (operand.kind !== 'integer') return spell(operand);
  return operand.pattern ? `H${operand.value.toString(16).toUpperCase()}` : `K${operand.value}`;
}

export const spellLine = ({ mnemonic, operands }: Instruction): string =>
  [mnemonic, ...operands.map(spellOperand)].join(' ');
