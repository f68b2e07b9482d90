import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';

/** The most bytes in a string that an instruction reads or writes. */
export const MAX_STRING_BYTES = 16383;

export const Ascii = { space: 0x20, plus: 0x2b, minus: 0x2d, point: 0x2e, zero: 0x30, A: 0x41, E: 0x45 } as const;

/** The words that a string of this length takes, with its closing 0. */
export function stringWords(length: number): number {
  return (length >> 1) + 1;
}

/**
 * Builds a string away from device memory, so that its sources may overlap its destination and a failure writes
 * nothing. Any fault on the way is reported by `storeIn`.
 */
export class StringBuilder {
  private readonly bytes = new Uint8Array(MAX_STRING_BYTES);
  private length = 0;
  private failed = false;

  clear(): this {
    this.length = 0;
    this.failed = false;
    return this;
  }

  addByte(byte: number): this {
    if (this.length === MAX_STRING_BYTES) this.failed = true;
    else this.bytes[this.length++] = byte;
    return this;
  }

  /** Adds the bytes from `start` up to but not including `end`, which the caller knows to be there. */
  addPart(source: Operand, start: number, end: number): this {
    for (let index = start; index < end; index++) this.addByte(source.byte(index));
    return this;
  }

  /** Writes the string and fills the rest of its last word with 0. Returns OK, or error 4101 having written nothing. */
  storeIn(destination: Operand): number {
    return this.store(destination, stringWords(this.length), 0);
  }

  /** The same with no closing 0: a space fills half a word. */
  storeUnclosedIn(destination: Operand): number {
    return this.store(destination, (this.length + 1) >> 1, Ascii.space);
  }

  private store(destination: Operand, words: number, filler: number): number {
    const { bytes, length } = this;
    if (this.failed || words * 2 > destination.room()) return ErrorCode.outOfRange;
    for (let index = 0; index < words * 2; index++) destination.setByte(index < length ? bytes[index] : filler, index);
    return OK;
  }
}

const builder = new StringBuilder();

/** Starts an empty string. There is one builder, so store it before starting the next. */
export function buildString(): StringBuilder {
  return builder.clear();
}
