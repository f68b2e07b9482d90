import { readFileSync } from 'node:fs';
import { Parser } from 'tar';
import { reasonOf } from '../../drivers/errors';
import { CommandError, Exit } from '../common/command-error';

export interface DebianPackage {
  readonly bytes: Buffer;
  readonly version: string;
  readonly architecture: string;
}

const AR_MAGIC = '!<arch>\n';
const AR_HEADER_BYTES = 60;

/** Reads a package of rungate without dpkg, which a laptop may lack. */
export function readDebianPackage(file: string): DebianPackage {
  const refuse = (reason: string): never => {
    throw new CommandError(`${file} ${reason}. "npm run package" builds one.`);
  };
  const bytes = read(file);
  if (bytes.toString('latin1', 0, AR_MAGIC.length) !== AR_MAGIC) refuse('is not a Debian package');
  const members = arMembers(bytes);
  if (![...members.keys()].some((name) => name.startsWith('data.tar'))) refuse('is cut short or damaged');
  const control = controlFile(members.get('control.tar.gz'));
  const field = (name: string): string => new RegExp(`^${name}: (.*)$`, 'm').exec(control)?.[1] ?? '';
  if (field('Package') !== 'rungate') refuse('is not a package of rungate');
  return { bytes, version: field('Version'), architecture: field('Architecture') };
}

function read(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new CommandError(`cannot read the package ${file}: ${reasonOf(error)}`, Exit.usage);
  }
}

/** Those that are whole. */
function arMembers(bytes: Buffer): Map<string, Buffer> {
  const members = new Map<string, Buffer>();
  for (let at = AR_MAGIC.length; ;) {
    const start = at + AR_HEADER_BYTES;
    const header = /^(.{16}).{32}(\d+) *`\n$/.exec(bytes.toString('latin1', at, start));
    if (!header) return members;
    const end = start + Number(header[2]);
    if (end > bytes.length) return members;
    members.set(header[1].replace(/\/? *$/, ''), bytes.subarray(start, end));
    at = end + (end % 2);
  }
}

/** Empty if the archive is missing or damaged. */
function controlFile(archive: Buffer | undefined): string {
  let text = '';
  const parser = new Parser({
    filter: (path) => path === './control',
    onReadEntry: (entry) => entry.on('data', (chunk) => (text += String(chunk))),
  });
  parser.on('error', () => (text = ''));
  if (archive) parser.end(archive);
  return text;
}
