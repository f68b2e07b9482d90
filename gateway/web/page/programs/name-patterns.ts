import type { NamePattern } from '../../programs/types';

/** The subscripts and index registers that must be read before the name is known. */
export const termsOf = (pattern: NamePattern): string[] =>
  pattern.flatMap((part) => (typeof part === 'string' ? [] : part.terms.map(([name]) => name)));

/** Nothing while one of its terms has no value. */
export function nameFrom(pattern: NamePattern, valueOf: (name: string) => unknown): string | undefined {
  const parts = pattern.map((part) => {
    if (typeof part === 'string') return part;
    const sum = part.terms.reduce((total, [name, factor]) => total + Number(valueOf(name)) * factor, part.offset);
    return Number.isInteger(sum) ? sum.toString(part.radix).toUpperCase() : undefined;
  });
  return parts.includes(undefined) ? undefined : parts.join('');
}
