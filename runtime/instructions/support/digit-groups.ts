// Some instructions take digits of a bit device too, but only as whole words.
import { Shape } from '../../memory/location';
import type { Operand } from '../operand';

/** Whether it is digits other than K4 from a multiple of 16. Every device starts at such an address. */
export function hasOddDigits({ shape, detail, address }: Operand): boolean {
  return shape === Shape.digits && (detail !== 4 || address % 16 !== 0);
}
