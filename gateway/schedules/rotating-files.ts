import { mkdir, open, readdir, rm, stat, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import type { Rotation } from '../project/sections/logs';

/** The format's version, and a serial number, since the clock cannot be trusted to order the files. */
const FILE_NAME = /^v1-(\d{6,})\.csv$/;
const BYTE_ORDER_MARK = '\ufeff';

/** A folder of CSV files, each of which starts with the header and holds whole rows. One `append` at a time. */
export class RotatingFiles {
  private readonly header: Buffer;
  private current: { readonly serial: number; bytes: number } | undefined;

  constructor(
    private readonly folder: string,
    header: string,
    private readonly rotation: Rotation,
  ) {
    this.header = Buffer.from(BYTE_ORDER_MARK + header);
  }

  /** Removes from `rows` those that it has written, so that a failure leaves the rest. */
  async append(rows: string[]): Promise<void> {
    try {
      while (rows.length > 0) await this.appendSome(rows);
    } catch (error) {
      this.current = undefined;
      throw error;
    }
  }

  private async appendSome(rows: string[]): Promise<void> {
    // Someone may have moved or edited the file meanwhile.
    const found = this.current && (await stat(this.path(this.current.serial)).catch(() => undefined));
    if (!this.current || found?.size !== this.current.bytes) this.current = await this.resume();
    const { current } = this;
    const isNew = current.bytes === 0;
    let bytes = current.bytes || this.header.length;
    let count = 0;
    for (; count < rows.length; count++) {
      const next = bytes + Buffer.byteLength(rows[count]);
      if (next > this.rotation.size && !(isNew && count === 0)) break;
      bytes = next;
    }
    if (count === 0) {
      this.current = { serial: current.serial + 1, bytes: 0 };
      await (await open(this.path(this.current.serial), 'a')).close();
      return;
    }
    if (isNew) await this.prune(current.serial);
    const file = await open(this.path(current.serial), 'a');
    try {
      await file.appendFile((isNew ? this.header.toString() : '') + rows.slice(0, count).join(''));
    } catch (error) {
      await file.truncate(current.bytes);
      throw error;
    } finally {
      await file.close();
    }
    current.bytes = bytes;
    rows.splice(0, count);
  }

  /** Goes on in the last file if it has these columns and ends in a whole row. */
  private async resume(): Promise<{ serial: number; bytes: number }> {
    await mkdir(this.folder, { recursive: true });
    const serial = (await this.serials()).at(-1);
    if (serial === undefined) return { serial: 1, bytes: 0 };
    const file = await open(this.path(serial));
    try {
      const { size } = await file.stat();
      const fits =
        size === 0 || ((await holds(file, 0, this.header)) && (await holds(file, size - 2, Buffer.from('\r\n'))));
      return fits ? { serial, bytes: size } : { serial: serial + 1, bytes: 0 };
    } finally {
      await file.close();
    }
  }

  private async prune(newest: number): Promise<void> {
    const older = (await this.serials()).filter((serial) => serial < newest).reverse();
    for (const serial of older.slice(this.rotation.files - 1)) await rm(this.path(serial), { force: true });
  }

  private async serials(): Promise<number[]> {
    const names = await readdir(this.folder);
    return names.flatMap((name) => FILE_NAME.exec(name)?.slice(1).map(Number) ?? []).sort((a, b) => a - b);
  }

  private path(serial: number): string {
    return join(this.folder, `v1-${String(serial).padStart(6, '0')}.csv`);
  }
}

async function holds(file: FileHandle, position: number, expected: Buffer): Promise<boolean> {
  const { buffer } = await file.read(Buffer.alloc(expected.length), 0, expected.length, position);
  return buffer.equals(expected);
}
