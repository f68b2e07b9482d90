// A Value Change Dump, kept to what libsigrok 0.5.2 can read. That reader drops the rest of its input at a vector value
// or at a comment among the changes, and ignores scopes. So words are reals, notes are in the header, and names are flat.
import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import type { Signal } from '../trace/signal';
import { ChangeSpool } from './change-spool';

/** PulseView keeps a sample for each unit of time, so the coarsest that loses nothing is used. */
const TIMESCALES: Readonly<Record<number, string>> = { 1000: '1 ms', 100: '100 us', 10: '10 us', 1: '1 us' };
const FLUSH_LENGTH = 1 << 16;

/** Takes signals and changes in any amount and in bounded memory. The same calls always give the same bytes. */
export class VcdWriter {
  private readonly file: number;
  private readonly spool: ChangeSpool;
  private readonly signals: Signal[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly values: number[] = [];
  private readonly notes: string[] = [];
  private unitUs = 1000;
  private lastUs = 0;
  private fault: unknown;

  /** Opens the file at once, so that a wrong path is known before any work is done. */
  constructor(path: string) {
    mkdirSync(dirname(path), { recursive: true });
    this.file = openSync(path, 'w');
    this.spool = new ChangeSpool([dirname(path), tmpdir()]);
  }

  /** Gives the number that `change` takes, the same for an equal signal. It is unknown until its first change. */
  declare(signal: Signal): number {
    const key = JSON.stringify([signal.name, signal.label, signal.kind === 'bit']);
    const number = this.numbers.get(key) ?? this.signals.push(signal) - 1;
    this.numbers.set(key, number);
    this.values[number] ??= NaN;
    return number;
  }

  /** A line for the header's comment. */
  note(text: string): void {
    this.notes.push(text);
  }

  /** NaN is an unknown value. A time before the last counts as the last. A full disk is not reported until `close`. */
  change(atUs: number, signal: number, value: number): void {
    if (Object.is(value, this.values[signal]) || this.fault) return;
    this.values[signal] = value;
    try {
      this.spool.add(this.advance(atUs), signal, value);
    } catch (error) {
      this.fault = error;
    }
  }

  /** Writes the file. It goes on to `endUs`, and at least one unit past the last change, which would else not show. */
  close(endUs = 0): void {
    try {
      if (this.fault) throw this.fault;
      const lastChangeUs = this.lastUs;
      this.write(Math.max(this.advance(endUs), lastChangeUs + this.unitUs));
    } finally {
      this.spool.close();
      closeSync(this.file);
    }
  }

  private advance(atUs: number): number {
    this.lastUs = Math.max(this.lastUs, Math.round(atUs));
    while (this.lastUs % this.unitUs !== 0) this.unitUs /= 10;
    return this.lastUs;
  }

  private write(endUs: number): void {
    const { signals, unitUs } = this;
    const codes = signals.map((_, number) => codeOf(number));
    const line = (signal: number, value: number): string =>
      signals[signal].kind === 'bit'
        ? `${Number.isNaN(value) ? 'x' : Number(value !== 0)}${codes[signal]}\n`
        : `r${value} ${codes[signal]}\n`;
    let text = `${this.header(codes)}#0\n`;
    let writtenUs = 0;
    this.spool.forEach((atUs, signal, value) => {
      if (atUs > writtenUs) text += `#${atUs / unitUs}\n`;
      writtenUs = atUs;
      text += line(signal, value);
      if (text.length < FLUSH_LENGTH) return;
      writeFileSync(this.file, text);
      text = '';
    });
    writeFileSync(this.file, `${text}#${endUs / unitUs}\n`);
  }

  private header(codes: readonly string[]): string {
    const names = uniqueNames(this.signals);
    const notes = this.notes.map((note) => `  ${note.replace(/[$\p{C}\p{Zl}\p{Zp}]/gu, '_')}`);
    return [
      '$version rungate $end',
      ...(notes.length > 0 ? ['$comment', ...notes, '$end'] : []),
      `$timescale ${TIMESCALES[this.unitUs]} $end`,
      '$scope module rungate $end',
      ...this.signals.map(
        ({ kind }, at) => `$var ${kind === 'bit' ? 'wire 1' : 'real 64'} ${codes[at]} ${names[at]} $end`,
      ),
      '$upscope $end',
      '$enddefinitions $end',
      '',
    ].join('\n');
  }
}

/** Letters only, so that no code looks like a time or a keyword. */
function codeOf(number: number): string {
  return (number >= 26 ? codeOf(Math.floor(number / 26) - 1) : '') + String.fromCharCode(65 + (number % 26));
}

function uniqueNames(signals: readonly Signal[]): string[] {
  const taken = new Set<string>();
  return signals.map(({ name, label }) => {
    const plain = `${name} ${label ?? ''}`.match(/[\p{L}\p{M}\p{N}_]+/gu)?.join('_') ?? 'signal';
    let unique = plain;
    for (let count = 2; taken.has(unique); count++) unique = `${plain}_${count}`;
    taken.add(unique);
    return unique;
  });
}
