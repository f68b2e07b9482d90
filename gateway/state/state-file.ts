import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { causeOf } from '../../drivers/errors';

export function checkFormat(found: unknown, known: number): void {
  if (found !== known) throw new Error(`it has format ${String(found)}, and this rungate reads format ${known}`);
}

/** Nothing when there is no such file. */
export function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (causeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Node's recursive mkdir reports a read-only disk as ENOENT. */
export function makeFolder(path: string): void {
  if (existsSync(path)) return;
  makeFolder(dirname(path));
  mkdirSync(path, { mode: 0o700 });
}

async function writeAndSync(path: string, bytes?: Uint8Array | string): Promise<void> {
  const file = await open(path, bytes === undefined ? 'r' : 'wx');
  try {
    if (bytes !== undefined) await file.writeFile(bytes);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** A file that is replaced whole, without blocking the main thread. One that cannot be read is never written over. */
export class StateFile {
  wasUnreadable = false;
  /** Where an unreadable file has yet to be moved. */
  private aside: string | undefined;

  constructor(readonly path: string) {}

  /** Nothing when the file is missing, or when it cannot be used, which `warn` is told. */
  load<Content>(decode: (bytes: Buffer) => Content, warn: (message: string) => void): Content | undefined {
    try {
      const bytes = readIfThere(this.path);
      return bytes && decode(bytes);
    } catch (error) {
      this.wasUnreadable = true;
      const aside = (this.aside = `${this.path}.kept-${Date.now()}`);
      let fate = `It is kept as ${aside}.`;
      try {
        this.moveAside();
      } catch {
        fate = 'It is left as it is.';
      }
      warn(`${this.path} cannot be used: ${causeOf(error)}. ${fate}`);
      return undefined;
    }
  }

  /** After a power cut the file is the old one or the new one. Write one thing at a time. */
  async replace(bytes: Uint8Array | string): Promise<void> {
    const unfinished = `${this.path}.new`;
    this.moveAside();
    makeFolder(dirname(this.path));
    await rm(unfinished, { force: true });
    try {
      await writeAndSync(unfinished, bytes);
      await rename(unfinished, this.path);
    } catch (error) {
      await rm(unfinished, { force: true }).catch(() => {});
      throw error;
    }
    await writeAndSync(dirname(this.path));
  }

  private moveAside(): void {
    try {
      if (this.aside) renameSync(this.path, this.aside);
    } catch (error) {
      if (causeOf(error) !== 'ENOENT') throw error;
    }
    this.aside = undefined;
  }
}
