// Checks shared by the instructions that work on a run of `n` elements.
import { DEVICES, type DeviceName } from '../../memory/devices';
import type { Layout } from '../../memory/layout';
import type { KnownOperand } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import { WORD, signed, type Width } from './widths';

/** The pages of the 32-bit block instructions list 4100 for a negative count; the 16-bit ones have only 4101. */
export function negativeCountError(width: Width): number {
  return width === WORD ? ErrorCode.outOfRange : ErrorCode.badValue;
}

export function blockErrors(width: Width): number[] {
  return width === WORD ? [ErrorCode.outOfRange] : [ErrorCode.badValue, ErrorCode.outOfRange];
}

/** Whether `points` words, or bits of a bit device, are sure to run past the end of the device. */
function overruns({ device, number }: KnownOperand, points: number, unit: 'word' | 'bit', layout: Layout): boolean {
  if (device === undefined || number === undefined || !(device in DEVICES)) return false;
  const name = device as DeviceName;
  return DEVICES[name].unit === unit && number + points > layout.devices[name].points;
}

/** For `predict`: the error of a constant count that is negative, or that runs past the end of a word device. */
export function predictBlocks(width: Width, n: KnownOperand, layout: Layout, ...blocks: KnownOperand[]): number {
  if (n.constant === undefined) return OK;
  const count = signed(WORD, n.constant);
  if (count < 0) return negativeCountError(width);
  return blocks.some((block) => overruns(block, count * width.words, 'word', layout)) ? ErrorCode.outOfRange : OK;
}

/** For `predict`: 4101 for a constant count that is negative, or that runs past the end of a bit device. */
export function predictBits(n: KnownOperand, layout: Layout, block: KnownOperand): number {
  if (n.constant === undefined) return OK;
  const count = signed(WORD, n.constant);
  return count < 0 || overruns(block, count, 'bit', layout) ? ErrorCode.outOfRange : OK;
}

/** For `predict`: the error if the operand is a 16-bit constant outside these limits, or else OK. */
export function errorOutside({ constant }: KnownOperand, error: number, least: number, most = Infinity): number {
  if (constant === undefined) return OK;
  const value = signed(WORD, constant);
  return value < least || value > most ? error : OK;
}

/** The same with error 4100. */
export function predictWithin(operand: KnownOperand, least: number, most?: number): number {
  return errorOutside(operand, ErrorCode.badValue, least, most);
}
