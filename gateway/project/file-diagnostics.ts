import stringWidth from 'string-width';
import { Diagnostics, type Diagnostic, type Span } from '../../runtime/diagnostics';
import type { SourceText } from '../../runtime/language/parse';
import { harmless } from '../common/output';
import { readText, type ReadOptions } from '../files/read-text';

const TAB = '    ';
/** Of a longer line, only this many characters are shown on each side of the place. */
const CONTEXT = 100;
/** Findings end up in the log, so what follows this key is not shown, unless it only says where the password is. */
const PASSWORD = /(?<=\bpassword['"]?\s*:\s+)[^{\s].*/i;
const masked = (text: string): string => '*'.repeat(text.length);

/** Diagnostics that keep the files they speak of, and so can show each finding in its line. */
export class FileDiagnostics extends Diagnostics {
  constructor(private readonly files = new Map<string, string | readonly string[]>()) {
    super();
  }

  /** An empty collection that knows the same files. */
  fresh(): FileDiagnostics {
    return new FileDiagnostics(this.files);
  }

  read(path: string, options: ReadOptions = {}): SourceText | undefined {
    const source = readText(path, options, this);
    if (source) this.remember(source);
    return source;
  }

  /** The files that have been read. */
  get paths(): string[] {
    return [...this.files.keys()];
  }

  linesOf(file: string): readonly string[] | undefined {
    const known = this.files.get(file);
    const lines = typeof known === 'string' ? known.split('\n') : known;
    if (lines) this.files.set(file, lines);
    return lines;
  }

  remember({ file, text }: SourceText): void {
    this.files.set(file, text);
  }

  /** `count` is what `all.length` was at that moment. */
  hasErrorsSince(count: number): boolean {
    return this.all.slice(count).some(({ severity }) => severity === 'error');
  }

  /** File by file, from top to bottom. */
  sorted(): Diagnostic[] {
    const order = new Map([...new Set(this.all.map(({ file }) => file))].map((file, at) => [file, at]));
    const rank = ({ file }: Span): number => order.get(file) as number;
    return this.all.toSorted(
      (one, other) => rank(one) - rank(other) || one.line - other.line || one.column - other.column,
    );
  }

  errors(): Diagnostic[] {
    return this.sorted().filter(({ severity }) => severity === 'error');
  }

  /** The warnings for a running gateway's log. There, what is really enabled takes the place of a guess about pins. */
  runningWarnings(): string[] {
    return this.sorted()
      .filter(({ code }) => code !== 'pin-in-use')
      .map((warning) => `${where(warning)}: ${warning.message} [${warning.code}]`);
  }

  formatErrors(): string {
    return this.format(this.errors());
  }

  /** Each finding as `file:line:column: severity: message [code]`, then its line and a caret. */
  format(findings: readonly Diagnostic[] = this.sorted()): string {
    return findings
      .map(
        (each) =>
          `${harmless(`${where(each)}: ${each.severity}: ${each.message}`)} [${each.code}]${this.excerpt(each)}`,
      )
      .join('\n');
  }

  private excerpt({ file, line, column, length }: Span): string {
    const lines = this.linesOf(file);
    const text = /\.ya?ml$/i.test(file) ? lines?.[line - 1]?.replace(PASSWORD, masked) : lines?.[line - 1];
    if (!text?.trim()) return '';
    const start = column - 1;
    const end = start + Math.min(length, CONTEXT);
    const shown = (from: number, to: number): string => harmless(text.slice(from, to)).replaceAll('\t', TAB);
    const before = (start > CONTEXT ? '...' : '') + shown(Math.max(0, start - CONTEXT), start);
    const after = shown(end, end + CONTEXT) + (text.length > end + CONTEXT ? '...' : '');
    const caret = ' '.repeat(stringWidth(before)) + '^'.repeat(Math.max(1, stringWidth(shown(start, end))));
    return `\n  ${line} | ${before}${shown(start, end)}${after}\n  ${' '.repeat(String(line).length)} | ${caret}`;
  }
}

export function where({ file, line, column }: Span): string {
  return `${file}:${line}:${column}`;
}
