// How many elements an instruction touches from the head of a block.
import type { InstructionCall } from './ir';

/** A number, the operand that holds it, or an operand and what to make of it. */
type Length = number | string | readonly [operand: string, length: (value: number) => number];

const halved = (count: number): number => Math.ceil(count / 2);
const each = (names: string, lengths: Record<string, Length>): [string, Record<string, Length>][] =>
  names.split(' ').map((name) => [name, lengths]);

/** For the blocks whose declaration does not say. One that is not here either may reach to the end of its device. */
export const BLOCK_LENGTHS: ReadonlyMap<string, Readonly<Record<string, Length>>> = new Map([
  ...each('SPD', { d: 1 }),
  ...each('TTMR', { d: 2 }),
  ...each('ROTC', { s: 3, d: 8 }),
  ...each('RAMP', { d1: 2, d2: 2 }),
  ...each('MTR', { s: 16, d1: 'n', d2: ['n', (rows) => rows * 16] }),
  ...each('KEY', { s: 9, d1: 2 }),
  ...each('DSFR DSFL DIS S.DEVLD', { d: 'n' }),
  ...each('SFTWR SFTWL', { d: 'n1' }),
  ...each('WTOB', { s: ['n', halved], d: 'n' }),
  ...each('BTOW', { s: 'n', d: ['n', halved] }),
  ...each('SORT DSORT', { s1: 'n' }),
  ...each('SER DSER', { s2: 'n' }),
  ...each('WSUM DWSUM MEAN DMEAN MAX DMAX MIN DMIN UNI RFS', { s: 'n' }),
  ...each('UNIRD', { d: 'n2' }),
  ...each('TYPERD', { d: 10 }),
  ...each('SP.DEVST', { s2: 'n', d: 2 }),
  ...each('SP.FWRITE', { d0: 8, d1: 2 }),
  ...each('SP.FREAD', { d0: 8, d2: 2 }),
]);

export function constantOperand({ operands }: InstructionCall, name: string): number | undefined {
  const { value } = operands[name];
  return value.kind === 'constant' ? value.value : undefined;
}

/** Nothing when only the running program knows. */
export function lengthOf(call: InstructionCall, name: string): number | undefined {
  const { spec, type, value } = call.operands[name];
  if (type === 'string') return value.type.kind === 'STRING' || value.type.kind === 'ARRAY' ? 1 : undefined;
  if (!spec.block) return spec.length ?? 1;
  const mnemonic = call.form.declaration.name;
  if (mnemonic === 'DECO' || mnemonic === 'ENCO') {
    const power = constantOperand(call, 'n');
    return power === undefined ? undefined : Math.ceil(2 ** power / (value.type.kind === 'BOOL' ? 1 : 16));
  }
  const length = spec.countedBy ?? BLOCK_LENGTHS.get(mnemonic)?.[name];
  if (length === undefined || typeof length === 'number') return length;
  const count = constantOperand(call, typeof length === 'string' ? length : length[0]);
  return count === undefined || typeof length === 'string' ? count : length[1](count);
}
