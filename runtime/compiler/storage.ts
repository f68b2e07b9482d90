import { MAX_STRING_BYTES } from '../instructions/support/strings';
import { alignUp, type Area, type Layout } from '../memory/layout';
import type { Stored } from './compiled';

/** Memory that is handed out front to back. */
export class Region {
  private next: number;

  constructor(
    readonly start: number,
    private readonly capacity: number,
  ) {
    this.next = start;
  }

  get position(): number {
    return this.next;
  }

  get overflowed(): boolean {
    return this.next > this.start + this.capacity;
  }

  get used(): Area {
    return { address: this.start, points: this.next - this.start, end: this.next };
  }

  take(bytes: number, boundary = 2): number {
    const address = alignUp(this.next, boundary);
    this.next = address + bytes;
    return address;
  }
}

/** Shares out `Layout.programData`, and records what goes where. */
export class Storage {
  readonly labels: Region;
  /** Edge memories and instructions' state, in the order of the source, so that those of a branch are one run. */
  readonly state: Region;
  readonly constants: Region;
  readonly scratch: Region;
  /** See `InlineSite.textBuffer`. */
  readonly textBuffer: number;
  readonly stored: Stored[] = [];
  /** By the folded name of a block instance: the text of each call of it, and the program or block that makes it. */
  readonly blockCalls = new Map<string, { readonly owner: string; readonly code: string }[]>();
  readonly initialData: { address: number; bytes: Uint8Array }[] = [];
  private readonly pooled = new Map<string, number>();
  private readonly pooledBytes = new Map<number, Uint8Array>();

  constructor({ programData }: Layout) {
    const share = programData.points / 16;
    const region = (first: number, shares: number): Region =>
      new Region(programData.address + first * share, shares * share);
    this.labels = region(0, 10);
    this.state = region(10, 2);
    this.constants = region(12, 3);
    this.textBuffer = programData.end - MAX_STRING_BYTES;
    const scratchStart = programData.address + 15 * share;
    this.scratch = new Region(scratchStart, this.textBuffer - scratchStart);
  }

  get regions(): readonly Region[] {
    return [this.labels, this.state, this.constants, this.scratch];
  }

  /** The address of a read-only copy of these bytes. */
  constant(bytes: Uint8Array): number {
    const key = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    let address = this.pooled.get(key);
    if (address === undefined) {
      address = this.constants.take(bytes.length);
      this.initialData.push({ address, bytes });
      this.pooled.set(key, address);
      this.pooledBytes.set(address, bytes);
    }
    return address;
  }

  constantAt(address: number): Uint8Array | undefined {
    return this.pooledBytes.get(address);
  }
}
