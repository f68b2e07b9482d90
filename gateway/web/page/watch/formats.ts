import type { JsonValue, Reading } from '../../api/types';

/** A format with a suffix reads the memory as that type. The others only change how the value is written. */
export const FORMATS = {
  auto: { title: 'Own type', suffix: '' },
  bit: { title: 'Bit', suffix: ':bool' },
  int: { title: 'INT', suffix: ':int' },
  uint: { title: 'UINT', suffix: ':uint' },
  dint: { title: 'DINT', suffix: ':dint' },
  udint: { title: 'UDINT', suffix: ':udint' },
  real: { title: 'REAL', suffix: ':real' },
  lreal: { title: 'LREAL', suffix: ':lreal' },
  string: { title: 'String', suffix: ':string' },
  hex: { title: 'Hex', suffix: '' },
  binary: { title: 'Binary', suffix: '' },
} as const;

export type Format = keyof typeof FORMATS;

const INTEGER_BITS: Readonly<Record<string, number>> = { INT: 16, WORD: 16, DINT: 32, DWORD: 32, TIME: 32 };

export const isFormat = (text: unknown): text is Format => typeof text === 'string' && Object.hasOwn(FORMATS, text);

export function nameIn(name: string, format: Format): string {
  const { suffix } = FORMATS[format];
  return suffix === '' ? name : name.replace(/:\s*\w+$/, '') + suffix;
}

const plain = (value: JsonValue): string =>
  typeof value === 'object'
    ? Array.isArray(value)
      ? `[${value.map(plain).join(', ')}]`
      : `{${Object.entries(value)
          .map(([member, each]) => `${member}: ${plain(each)}`)
          .join(', ')}}`
    : String(value);

export function valueText({ value = '', type = '' }: Reading, format: Format): string {
  const bits = INTEGER_BITS[type];
  if (type.startsWith('STRING')) return `"${plain(value)}"`;
  if (typeof value !== 'number' || bits === undefined) return plain(value);
  const pattern = value < 0 ? value + 2 ** bits : value;
  if (format === 'hex')
    return `H${pattern
      .toString(16)
      .toUpperCase()
      .padStart(bits / 4, '0')}`;
  if (format === 'binary')
    return pattern
      .toString(2)
      .padStart(bits, '0')
      .replace(/.{4}(?!$)/g, '$& ');
  return type === 'TIME' ? `${value} ms` : String(value);
}

/** What to send for typed text: bare digits are in the row's own base. Throws if they are not of that base. */
export function textToWrite(typed: string, { type = '' }: Reading, format: Format): string {
  if (!(type in INTEGER_BITS) || (format !== 'hex' && format !== 'binary')) return typed;
  const digits = typed.normalize('NFKC').replace(/[\s_]/g, '');
  if (/^(?:[HK]|0X|16#)/i.test(digits)) return digits;
  if (format === 'hex' && /^[\dA-F]+$/i.test(digits)) return `H${digits}`;
  if (format === 'binary' && /^[01]+$/.test(digits)) return `H${BigInt(`0b${digits}`).toString(16)}`;
  throw new Error(`"${typed}" is not ${format === 'hex' ? 'hexadecimal' : 'binary'}. For a decimal number, write K10.`);
}
