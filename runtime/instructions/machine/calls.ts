import type { Invocation } from '../declaration';

/** Whether the command differs from the one kept in this word of the state, which it then replaces. */
export function commandChanged({ command, state }: Invocation, word: number): boolean {
  const changed = command !== (state.int(word) !== 0);
  state.setInt(command ? 1 : 0, word);
  return changed;
}
