// Flattens code into the bytes of the binary format.
import { KnownLoad, KnownStore, signed, Target, unsigned, Whole, type Code } from './code';

export class ByteWriter {
  private buffer: Uint8Array;
  length = 0;
  /** The branch hints of what has been written, as their section holds them. */
  readonly hints: Code[] = [];

  static bytesOf(code: Code): Uint8Array {
    const writer = new ByteWriter(32);
    writer.write(code);
    return writer.bytes;
  }

  constructor(capacity = 4096) {
    this.buffer = new Uint8Array(capacity);
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  write(code: Code, depth = 0): void {
    if (typeof code === 'number') {
      this.reserve(1);
      this.buffer[this.length++] = code;
    } else if (Array.isArray(code)) {
      for (const part of code as readonly Code[]) this.write(part, depth);
    } else if (code instanceof Target) {
      this.write(unsigned(depth - code.depth));
    } else if (code instanceof Whole) {
      this.write([0x41, signed(code.value)]);
    } else if (code instanceof KnownLoad || code instanceof KnownStore) {
      this.write(code.code);
    } else if ('opcode' in code) {
      code.target.depth = depth + 1;
      if (code.isLikely !== undefined) this.hints.push([unsigned(this.length), 1, Number(code.isLikely)]);
      const otherwise = code.otherwise === undefined ? [] : [0x05, code.otherwise];
      this.write([code.opcode, code.result, code.body, otherwise, 0x0b], depth + 1);
    }
  }

  /** The bytes, after their length. */
  writeSized(content: ByteWriter): void {
    this.write(unsigned(content.length));
    this.append(content.bytes);
  }

  private reserve(more: number): void {
    if (this.length + more <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + more));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
