import type { z } from 'zod';
import { boardNames } from '../../../boards/board';
import { chosen, text, word } from '../yaml/fields';

export const isFile = (data: unknown): boolean => typeof data === 'string' && /[/\\]|\.ya?ml\s*$/i.test(data);

/** One of the names that rungate ships, or the path of the user's own file. */
export function nameOrFile(names: () => readonly string[]): z.ZodType<string> {
  const file = text('a file');
  return chosen(
    (data) => (isFile(data) ? file : word(names())),
    () => [word(names()), file],
  );
}

export const boardSchema = nameOrFile(() => ['auto', 'sim', ...boardNames()]);
