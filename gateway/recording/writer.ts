import { closeSync, fdatasyncSync, fstatSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { checksum, FORMAT_VERSION, MAGIC, SUM } from './checksum';

const SYNC_MS = 2000;

/** Appends sealed batches of lines. Whatever becomes of the process or the disk, the batches before stay readable. */
export class RecordingWriter {
  private readonly file: number;
  private readonly isPlainFile: boolean;
  private sum = '';
  private bytes = 0;
  private syncedAt = performance.now();

  constructor(path: string, overwrite: boolean) {
    this.file = openSync(path, overwrite ? 'w' : 'wx');
    this.isPlainFile = fstatSync(this.file).isFile();
  }

  /** When it throws, the file has been cut back to the batch before. */
  append(lines: readonly string[]): void {
    if (lines.length === 0) return;
    const sum = checksum(this.sum, lines);
    const text = `${this.bytes === 0 ? `${MAGIC} ${FORMAT_VERSION}\n` : ''}${lines.join('\n')}\n${SUM}${sum}\n`;
    try {
      writeFileSync(this.file, text);
    } catch (error) {
      if (this.isPlainFile) ftruncateSync(this.file, this.bytes);
      throw error;
    }
    this.sum = sum;
    this.bytes += Buffer.byteLength(text);
    if (performance.now() - this.syncedAt > SYNC_MS) this.sync();
  }

  close(): void {
    try {
      this.sync();
    } finally {
      closeSync(this.file);
    }
  }

  private sync(): void {
    if (this.isPlainFile) fdatasyncSync(this.file);
    this.syncedAt = performance.now();
  }
}
