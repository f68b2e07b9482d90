import { encode } from 'iconv-lite';
import { upper } from '../ascii';
import type { Operand } from '../instructions/operand';
import { NONE } from './status';

const EXTENSION = Buffer.from('.QPG');

function matches(text: Operand, from: number, wanted: Uint8Array, foldsCase: boolean): boolean {
  for (let at = 0; at < wanted.length; at++) {
    const byte = text.byte(from + at);
    if (foldsCase ? upper(byte) !== upper(wanted[at]) : byte !== wanted[at]) return false;
  }
  return true;
}

/** Finds a program by the name in a string operand, in any letter case, with or without `.QPG`. */
export class ProgramNames {
  private readonly names: readonly Uint8Array[];

  constructor(names: readonly string[], encoding: string) {
    this.names = names.map((name) => (/^[ -~]*$/.test(name) ? Buffer.from(name) : encode(name, encoding)));
  }

  /** NONE when no program has it. */
  find(text: Operand, length: number): number {
    const stem = length - EXTENSION.length;
    const nameLength = stem > 0 && matches(text, stem, EXTENSION, true) ? stem : length;
    // The second byte of a kanji may look like a letter, so an exact match comes first.
    const exact = this.search(text, nameLength, false);
    return exact === NONE ? this.search(text, nameLength, true) : exact;
  }

  private search(text: Operand, length: number, foldsCase: boolean): number {
    for (let program = 0; program < this.names.length; program++)
      if (this.names[program].length === length && matches(text, 0, this.names[program], foldsCase)) return program;
    return NONE;
  }
}
