import type { DeviceMemory } from '../memory/device-memory';
import { liesIn, type Area } from '../memory/layout';
import { Shape } from '../memory/location';

/** Bytes of the frame that compiled code fills for each operand: address, end, then shape, detail and flags. */
export const OPERAND_FRAME_BYTES = 12;
export const CONSTANT_FLAG = 1 << 16;

/**
 * An operand as an instruction written in TypeScript sees it. It hides whether the user wrote a word device, digits
 * of a bit device, a label, a constant or an expression. One object serves every call, so never keep it.
 *
 * The compiler has checked the declared `length`. Check anything beyond that with `holds` before the first write.
 */
export class Operand {
  address = 0;
  /** The first address past the device or label. */
  end = 0;
  shape: number = Shape.words;
  /** The number of digits, or the bit within the word. */
  detail = 0;
  /** True for a constant or an expression, which has one element. */
  isConstant = false;

  constructor(readonly memory: DeviceMemory) {}

  load(frame: number): void {
    const { ints } = this.memory;
    const slot = frame >> 2;
    const form = ints[slot + 2];
    this.address = ints[slot];
    this.end = ints[slot + 1];
    this.shape = form & 0xff;
    this.detail = (form >> 8) & 0xff;
    this.isConstant = (form & CONSTANT_FLAG) !== 0;
  }

  /** Whether `count` words fit; for digits, `count` groups of them. */
  holds(count: number): boolean {
    return this.address + count * (this.shape === Shape.digits ? this.detail * 4 : 2) <= this.end;
  }

  /** Whether `count` double words or single floats fit. */
  holdsDints(count: number): boolean {
    return this.holds(this.shape === Shape.digits ? count : count * 2);
  }

  holdsBits(count: number): boolean {
    if (this.shape === Shape.bits || this.shape === Shape.digits) return this.address + count <= this.end;
    return this.address + ((this.detail + count + 15) >> 4) * 2 <= this.end;
  }

  /** Bytes from here to the end of the device or label. */
  room(): number {
    return this.end - this.address;
  }

  liesIn(area: Area): boolean {
    return liesIn(this.address, area);
  }

  /** Whether this operand's first `words` words share any with the first `otherWords` of `other`. */
  overlaps(words: number, other: Operand, otherWords: number): boolean {
    return this.address < other.address + otherWords * 2 && other.address < this.address + words * 2;
  }

  int(index = 0): number {
    if (this.shape === Shape.digits) return (this.dint(index) << 16) >> 16;
    return this.memory.words[(this.address >> 1) + index];
  }

  uint(index = 0): number {
    return this.int(index) & 0xffff;
  }

  setInt(value: number, index = 0): void {
    if (this.shape === Shape.digits) this.setDint(value, index);
    else this.memory.words[(this.address >> 1) + index] = value;
  }

  /** `index` counts double words. */
  dint(index = 0): number {
    if (this.shape === Shape.digits) return this.memory.gather(this.address + index * this.detail * 4, this.detail * 4);
    return this.memory.view.getInt32(this.address + index * 4, true);
  }

  setDint(value: number, index = 0): void {
    if (this.shape === Shape.digits)
      this.memory.scatter(this.address + index * this.detail * 4, this.detail * 4, value);
    else this.memory.view.setInt32(this.address + index * 4, value, true);
  }

  /** 0 or 1. In a word device, the bits run on into the following words. */
  bit(index = 0): number {
    if (this.shape === Shape.bits || this.shape === Shape.digits) return this.memory.bytes[this.address + index];
    const bit = this.detail + index;
    return (this.memory.bytes[this.address + (bit >> 3)] >> (bit & 7)) & 1;
  }

  setBit(value: number, index = 0): void {
    const { bytes } = this.memory;
    if (this.shape === Shape.bits || this.shape === Shape.digits) {
      bytes[this.address + index] = value & 1;
      return;
    }
    const bit = this.detail + index;
    const address = this.address + (bit >> 3);
    bytes[address] = (bytes[address] & ~(1 << (bit & 7))) | ((value & 1) << (bit & 7));
  }

  /** A character of a string: the low byte of each word comes first. */
  byte(index: number): number {
    return this.memory.bytes[this.address + index];
  }

  setByte(value: number, index: number): void {
    this.memory.bytes[this.address + index] = value;
  }

  /** Bytes before the closing 0, or -1 when the device or label ends first. */
  stringLength(): number {
    const { bytes } = this.memory;
    for (let at = this.address; at < this.end; at++) if (bytes[at] === 0) return at - this.address;
    return -1;
  }
}
