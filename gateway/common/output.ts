import { stderrIsJournal, withPriority } from './journal';

// Control characters, and those that reorder text, could redraw the terminal if they came from a user's file.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Text that a terminal only shows. Tabs and line feeds stay; each other control character becomes one `�`. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, (character) => (character === '\n' || character === '\t' ? character : '\ufffd'));
}

export function print(text: string): void {
  process.stdout.write(`${harmless(text)}\n`);
}

export function printError(text: string): void {
  const shown = harmless(text);
  process.stderr.write(`${stderrIsJournal() ? withPriority('error', shown) : shown}\n`);
}

/** JSON would turn a real that is NaN or infinite into null. */
export function spellNonFinite(_key: string, value: unknown): unknown {
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, spellNonFinite)}\n`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Harmless text that also keeps to its row of a table. */
export function oneLine(text: string): string {
  return harmless(text.replace(/[\t\r\n]+/g, ' '));
}
