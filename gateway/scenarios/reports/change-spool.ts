import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FIELDS = 3;
const CHUNK_CHANGES = 32_768;

/** Any number of changes in one chunk of memory. The rest wait in a file that has no name, so a kill leaves nothing. */
export class ChangeSpool {
  private readonly chunk = new Float64Array(FIELDS * CHUNK_CHANGES);
  private used = 0;
  private file: number | undefined;
  private spilled = 0;

  /** `folders` are tried in turn. */
  constructor(private readonly folders: readonly string[]) {}

  add(atUs: number, signal: number, value: number): void {
    const { chunk } = this;
    if (this.used === chunk.length) this.spill();
    chunk[this.used++] = atUs;
    chunk[this.used++] = signal;
    chunk[this.used++] = value;
  }

  /** Oldest first. */
  forEach(visit: (atUs: number, signal: number, value: number) => void): void {
    const visitAll = (chunk: Float64Array, end: number): void => {
      for (let at = 0; at < end; at += FIELDS) visit(chunk[at], chunk[at + 1], chunk[at + 2]);
    };
    const earlier = new Float64Array(this.chunk.length);
    for (let index = 0; this.file !== undefined && index < this.spilled; index++) {
      readSync(this.file, earlier, 0, earlier.byteLength, index * earlier.byteLength);
      visitAll(earlier, earlier.length);
    }
    visitAll(this.chunk, this.used);
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  private spill(): void {
    this.file ??= openNameless(this.folders);
    writeFileSync(this.file, this.chunk);
    this.spilled++;
    this.used = 0;
  }
}

function openNameless([folder, ...others]: readonly string[]): number {
  let made: string | undefined;
  try {
    made = mkdtempSync(join(folder, '.rungate-'));
    return openSync(join(made, 'changes'), 'w+');
  } catch (error) {
    if (others.length === 0) throw error;
    return openNameless(others);
  } finally {
    if (made) rmSync(made, { recursive: true });
  }
}
