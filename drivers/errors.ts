/** The message of whatever was thrown. */
export const reasonOf = (error: unknown): string => (error as Error | undefined)?.message ?? String(error);

/** A system error's code, such as ENOENT, for a message that names the path itself. Of any other, its message. */
export const causeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? reasonOf(error);

export function isDenied(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'EACCES' || code === 'EPERM';
}

/** Tries every item, whichever fail, and gives what was thrown. */
export function failuresOf<Item>(items: readonly Item[], action: (item: Item) => void): unknown[] {
  return items.flatMap((item) => {
    try {
      action(item);
      return [];
    } catch (error) {
      return [error];
    }
  });
}
