// The head device of a transfer in the other CPU.
import { upper } from '../ascii';
import { ErrorCode, OK } from '../instructions/error-codes';
import type { Operand } from '../instructions/operand';
import { DEVICES, type DeviceName } from '../memory/devices';
import { Shape } from '../memory/location';
import { Register } from '../memory/registers';

// prettier-ignore
export const REMOTE_DEVICES = [
  'X', 'Y', 'M', 'L', 'B', 'F', 'SB', 'SM', 'TN', 'STN', 'CN', 'D', 'W', 'SW', 'SD', 'ZR', 'R',
] as const;

export type RemoteName = (typeof REMOTE_DEVICES)[number];

export const NO_DEVICE = -1;
const STORED = REMOTE_DEVICES.map((name): DeviceName => (name === 'R' ? 'ZR' : name));
const KINDS = STORED.map((name) => DEVICES[name]);
const [R, ZR] = [REMOTE_DEVICES.indexOf('R'), REMOTE_DEVICES.indexOf('ZR')];
const ALIASES: Readonly<Record<string, RemoteName>> = { T: 'TN', ST: 'STN', C: 'CN' };
/** The longest first, so that SD0 is not tried as S. */
const SPELLINGS = [...REMOTE_DEVICES, ...Object.keys(ALIASES)].sort((a, b) => b.length - a.length);
const SPELT = SPELLINGS.map(remoteDeviceOf);
/** An MC frame has three bytes for it. */
const LAST_NUMBER = 0xffffff;
const [SPACE, ZERO, FOUR, LETTER_A, LETTER_K] = [...' 04AK'].map((letter) => letter.charCodeAt(0));

/** An index into `REMOTE_DEVICES`, or `NO_DEVICE`. */
export function remoteDeviceOf(spelling: string): number {
  return REMOTE_DEVICES.indexOf(ALIASES[spelling] ?? spelling);
}

/** Bit devices travel as whole words, such as K4M16. Every bit device starts at an address that 16 divides. */
export function isWholeWords({ shape, detail, address }: Operand): boolean {
  return shape === Shape.words || (shape === Shape.digits && detail === 4 && address % 16 === 0);
}

function startsWith(bytes: Uint8Array, at: number, end: number, letters: string): boolean {
  if (at + letters.length >= end) return false;
  for (let index = 0; index < letters.length; index++)
    if (upper(bytes[at + index]) !== letters.charCodeAt(index)) return false;
  return true;
}

function digitOf(letter: number): number {
  if (letter >= ZERO && letter < ZERO + 10) return letter - ZERO;
  return letter >= LETTER_A ? letter - LETTER_A + 10 : LAST_NUMBER;
}

/** Each method gives OK or an error code, and allocates nothing. */
export class RemoteDevice {
  /** An index into `REMOTE_DEVICES`. */
  device = NO_DEVICE;
  number = 0;

  /** The device that has the same name as one of this CPU's. Only file registers may run past this CPU's range. */
  follow(operand: Operand, device: number, words: number): number {
    if (device === NO_DEVICE || !isWholeWords(operand)) return ErrorCode.transferDevice;
    if (device !== R && device !== ZR && !operand.holds(words)) return ErrorCode.outOfRange;
    const { memory } = operand;
    const block = device === R ? memory.register(Register.fileBlockOffset) : 0;
    const offset = operand.address - memory.layout.devices[STORED[device]].address - block;
    this.device = device;
    this.number = KINDS[device].unit === 'bit' ? offset : offset >> 1;
    return OK;
  }

  /** Reads `D100`, `W1F` or `K4M16`, in any letter case and with any spaces around it. */
  parse(bytes: Uint8Array, from: number, length: number): number {
    let at = from;
    let end = from + length;
    while (at < end && bytes[at] === SPACE) at++;
    while (at < end && bytes[end - 1] === SPACE) end--;
    const hasDigits = end - at > 2 && upper(bytes[at]) === LETTER_K && bytes[at + 1] === FOUR;
    if (hasDigits) at += 2;
    let spelling = 0;
    while (spelling < SPELLINGS.length && !startsWith(bytes, at, end, SPELLINGS[spelling])) spelling++;
    if (spelling === SPELLINGS.length) return ErrorCode.transferString;
    const { unit, radix } = KINDS[SPELT[spelling]];
    let number = 0;
    for (at += SPELLINGS[spelling].length; at < end; at++) {
      const digit = digitOf(upper(bytes[at]));
      number = number * radix + digit;
      if (digit >= radix || number > LAST_NUMBER) return ErrorCode.transferString;
    }
    if (hasDigits !== (unit === 'bit') || (hasDigits && number % 16 !== 0)) return ErrorCode.transferString;
    this.device = SPELT[spelling];
    this.number = number;
    return OK;
  }
}
