// dist/code-cache.bin: the length of an index, the index as JSON, and then the texts and bytecode that it points to.
import { openSync, readFileSync, readSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const DIST = join(__dirname, '../../');
const FILE = join(DIST, 'code-cache.bin');
const FORMAT = 1;
const ENGINE = `${process.version} ${process.versions.v8} ${process.arch}`;
const LENGTH_BYTES = 4;
const LIBRARIES = '/node_modules/';

/** V8 takes bytecode only under the flags that it was made with, and a running gateway sets some. */
export const FLAG_SETS = ['default', 'running'] as const;
export type FlagSet = (typeof FLAG_SETS)[number];

/** A module's text, then its bytecode for each flag set. */
export type Parts = readonly Uint8Array[];

export interface Compiled {
  readonly text: string;
  /** To be used at once: the next module's takes its place. */
  readonly bytecode?: Buffer;
}

interface Index {
  readonly format: number;
  readonly engine: string;
  /** Where each part starts, and where the last one ends. */
  readonly modules: Record<string, number[]>;
}

/** The same wherever rungate and its libraries are installed. */
export function keyOf(filename: string): string {
  if (filename.startsWith(DIST)) return filename.slice(DIST.length);
  const library = filename.lastIndexOf(LIBRARIES);
  return library < 0 ? filename : filename.slice(library);
}

export class CacheFile {
  private readonly fd = openSync(FILE, 'r');
  private readonly start: number;
  private readonly modules: Index['modules'];
  private scratch = Buffer.alloc(0);

  /** Throws if there is none, or if another engine made it. */
  constructor() {
    const length = this.read(0, LENGTH_BYTES).readUInt32LE();
    this.start = LENGTH_BYTES + length;
    const { format, engine, modules } = JSON.parse(this.read(LENGTH_BYTES, length).toString()) as Index;
    if (format !== FORMAT || engine !== ENGINE) throw new Error(`${FILE} is of format ${format}, for ${engine}`);
    this.modules = modules;
  }

  /** Nothing unless the file holds exactly the text that was compiled, of which V8 would compare only the length. */
  find(filename: string, flags: FlagSet): Compiled | undefined {
    const bounds = this.modules[keyOf(filename)];
    if (!bounds) return undefined;
    const part = (at: number): Buffer => this.read(this.start + bounds[at], bounds[at + 1] - bounds[at]);
    try {
      const text = readFileSync(filename, 'utf8');
      return part(0).toString() === text ? { text, bytecode: part(1 + FLAG_SETS.indexOf(flags)) } : undefined;
    } catch {
      return undefined;
    }
  }

  /** Valid until the next read. */
  private read(position: number, length: number): Buffer {
    if (this.scratch.length < length) this.scratch = Buffer.allocUnsafe(length);
    if (readSync(this.fd, this.scratch, 0, length, position) < length) throw new Error(`${FILE} is cut short`);
    return this.scratch.subarray(0, length);
  }
}

export function writeCacheFile(modules: ReadonlyMap<string, Parts>): void {
  const index: Index = { format: FORMAT, engine: ENGINE, modules: {} };
  let end = 0;
  for (const [key, parts] of modules) index.modules[key] = [end, ...parts.map(({ length }) => (end += length))];
  const json = Buffer.from(JSON.stringify(index));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(json.length);
  const partial = `${FILE}.${process.pid}`;
  writeFileSync(partial, Buffer.concat([length, json, ...[...modules.values()].flat()]), { flush: true });
  renameSync(partial, FILE);
}
