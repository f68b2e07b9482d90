import { FIXED_AREAS, PAGE_BYTES, type Layout } from './layout';

const SM = FIXED_AREAS.SM.address;
const SD = FIXED_AREAS.SD.address >> 1;

/** Views on the one memory that holds every device. Another thread wraps the same `wasm` in its own instance. */
export class DeviceMemory {
  readonly bytes: Uint8Array;
  /** Indexed by address >> 1. */
  readonly words: Int16Array;
  /** Indexed by address >> 2, so only for aligned values such as registers. */
  readonly ints: Int32Array;
  readonly view: DataView;

  constructor(
    readonly layout: Layout,
    readonly wasm: WebAssembly.Memory = allocate(layout),
  ) {
    this.bytes = new Uint8Array(wasm.buffer);
    this.words = new Int16Array(wasm.buffer);
    this.ints = new Int32Array(wasm.buffer);
    this.view = new DataView(wasm.buffer);
  }

  sm(number: number): boolean {
    return this.bytes[SM + number] !== 0;
  }

  setSm(number: number, on: boolean): void {
    this.bytes[SM + number] = on ? 1 : 0;
  }

  sd(number: number): number {
    return this.words[SD + number];
  }

  setSd(number: number, value: number): void {
    this.words[SD + number] = value;
  }

  register(address: number): number {
    return this.ints[address >> 2];
  }

  setRegister(address: number, value: number): void {
    this.ints[address >> 2] = value;
  }

  /** Up to 32 bit points as a number, the first in the lowest bit. */
  gather(address: number, count: number): number {
    let value = 0;
    for (let bit = 0; bit < count; bit++) value |= this.bytes[address + bit] << bit;
    return value;
  }

  scatter(address: number, count: number, value: number): void {
    for (let bit = 0; bit < count; bit++) this.bytes[address + bit] = (value >> bit) & 1;
  }
}

function allocate(layout: Layout): WebAssembly.Memory {
  const pages = layout.bytes / PAGE_BYTES;
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
}
