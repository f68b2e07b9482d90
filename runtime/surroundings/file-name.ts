import { upper } from '../ascii';
import { ErrorCode, OK } from '../instructions/error-codes';
import type { Operand } from '../instructions/operand';

export const LONGEST_NAME = 64;
export const LAST_DRIVE = 4;
export const PROGRAM_EXTENSIONS = ['ST', 'IECST', 'IL', 'TXT', 'CSV'];
const LONGEST_STEM = 48;
const SHORT_STEM = 8;
const LONGEST_EXTENSION = 3;
const [SPACE, DOT, ZERO, COLON] = Array.from(' .0:', (character) => character.charCodeAt(0));

/** What a name may hold beside its one dot. Nothing here can lead out of a folder. */
const ALLOWED = Uint8Array.from({ length: 256 }, (_, byte) =>
  /[\w !#$%&'()+@^`{}~-]/.test(String.fromCharCode(byte)) ? 1 : 0,
);

/** A file's name as an instruction gives it, such as `2:LOG.CSV`, checked and in upper case. */
export class FileName {
  readonly bytes = new Uint8Array(LONGEST_NAME);
  /** 0 when none is given. */
  drive = 0;
  length = 0;
  private stemLength = 0;

  /** Gives OK or an error code. An empty text is OK, and has a `length` of 0. */
  parse(text: Operand): number {
    const end = text.stringLength();
    this.drive = this.length = this.stemLength = 0;
    if (end < 0) return ErrorCode.outOfRange;
    const start = end >= 2 && text.byte(1) === COLON ? 2 : 0;
    if (start > 0) this.drive = text.byte(0) - ZERO;
    if (this.drive < 0 || this.drive > LAST_DRIVE) return ErrorCode.badValue;
    if (end === start) return OK;
    let dot = end;
    for (let at = start; at < end; at++) {
      if (text.byte(at) === DOT && dot === end) dot = at;
      else if (ALLOWED[text.byte(at)] === 0) return ErrorCode.badValue;
    }
    const stem = dot - start;
    if (stem === 0 || stem > LONGEST_STEM || text.byte(start) === SPACE) return ErrorCode.badValue;
    const keepsExtension = stem <= SHORT_STEM && dot < end - 1;
    if (keepsExtension && end - dot - 1 > LONGEST_EXTENSION) return ErrorCode.badValue;
    this.stemLength = stem;
    this.length = keepsExtension ? end - start : stem;
    for (let at = 0; at < this.length; at++) this.bytes[at] = upper(text.byte(start + at));
    return OK;
  }

  get hasExtension(): boolean {
    return this.length > this.stemLength;
  }

  setExtension(extension: string): void {
    this.length = this.stemLength;
    this.bytes[this.length++] = DOT;
    for (let at = 0; at < extension.length; at++) this.bytes[this.length++] = extension.charCodeAt(at);
  }

  /** In any letter case. */
  hasStem(stem: string): boolean {
    if (stem.length !== this.stemLength) return false;
    for (let at = 0; at < stem.length; at++) if (upper(stem.charCodeAt(at)) !== this.bytes[at]) return false;
    return true;
  }

  /** The index of the first of these files that it names, or -1. */
  findIn(files: readonly { readonly drive: number; readonly stem: string }[]): number {
    for (let at = 0; at < files.length; at++) {
      if ((files[at].drive === this.drive || files[at].drive === 0) && this.hasStem(files[at].stem)) return at;
    }
    return -1;
  }
}
