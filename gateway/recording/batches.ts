import { closeSync, openSync, readSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { checksum, FORMAT_VERSION, MAGIC, SUM } from './checksum';

const CHUNK_BYTES = 64 * 1024;
/** More than the longest answer of a gateway. */
const MOST_BATCH_CHARACTERS = 32 * 1024 * 1024;

/** A recording that cannot be used. The message names the file, and the line where there is one. */
export class BadRecording extends Error {}

export interface Line {
  readonly number: number;
  readonly text: string;
}

/** The lines that a checksum vouches for, in bounded memory. What follows the last checksum was never finished. */
export function* sealedLines(path: string): Generator<Line> {
  let [number, characters, sum] = [0, 0, ''];
  let batch: string[] = [];
  for (const text of linesOf(path)) {
    if (++number === 1) {
      checkHeading(path, text);
    } else if (text.startsWith(SUM)) {
      const first = number - batch.length;
      sum = checksum(sum, batch);
      if (text !== SUM + sum)
        throw new BadRecording(`${path}:${number}: lines ${first} to ${number} are damaged: their checksum is wrong`);
      for (const [at, line] of batch.entries()) yield { number: first + at, text: line };
      [batch, characters] = [[], 0];
    } else {
      batch.push(text);
      characters += text.length + 1;
      if (characters > MOST_BATCH_CHARACTERS)
        throw new BadRecording(`${path}:${number}: damaged: no checksum has come since line ${number - batch.length}`);
    }
  }
  if (number === 0) checkHeading(path, '');
}

function checkHeading(path: string, text: string): void {
  const version = new RegExp(`^\ufeff?${MAGIC} (\\d{1,9})$`).exec(text)?.[1];
  if (version === undefined)
    throw new BadRecording(`${path}:1: this is not a recording, which begins with "${MAGIC} ${FORMAT_VERSION}"`);
  if (Number(version) !== FORMAT_VERSION) {
    throw new BadRecording(
      `${path}:1: the recording has format ${version}, and this rungate reads format ${FORMAT_VERSION}; use the rungate that made it`,
    );
  }
}

/** A last line with no end is left out, unless it is a whole checksum. An endless one is given in pieces. */
function* linesOf(path: string): Generator<string> {
  const file = reading(path, () => openSync(path, 'r'));
  const [chunk, decoder] = [Buffer.alloc(CHUNK_BYTES), new StringDecoder()];
  let rest = '';
  try {
    for (let length; (length = reading(path, () => readSync(file, chunk))) > 0;) {
      const lines = decoder.write(chunk.subarray(0, length)).split('\n');
      lines[0] = rest + lines[0];
      rest = lines[lines.length - 1].length > MOST_BATCH_CHARACTERS ? '' : (lines.pop() ?? '');
      for (const line of lines) yield line.endsWith('\r') ? line.slice(0, -1) : line;
    }
    if (/^sum \w{8}$/.test(rest)) yield rest;
  } finally {
    closeSync(file);
  }
}

function reading<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const why = { ENOENT: 'there is no such file', EISDIR: 'it is a folder' }[code ?? ''];
    throw new BadRecording(`${path}: ${why ?? `it cannot be read (${code})`}`);
  }
}
