// The names by which a compiled module and its host find each other.
import type { Signature } from './wasm/module-builder';

const procedure = (parameters: number): Signature => ({ parameters, returns: false });

export const CPU_IMPORTS = {
  raise: procedure(2),
  attend: procedure(0),
  refuel: procedure(0),
  stop: procedure(0),
  refreshInputs: procedure(2),
  refreshOutputs: procedure(2),
  noteBufferWrite: procedure(2),
  /** For `@`: the end of the device or label that holds a word address, or 0. */
  endOfWords: { parameters: 1, returns: true },
  /** Raises the first spilled double to the power of the second, in place. */
  power: procedure(0),
  /** Runs a routine of the standard functions, and gives its error code. */
  routine: { parameters: 1, returns: true },
} satisfies Record<string, Signature>;

/** Takes the command, the address of the call's state and the site; gives what `run` returns. */
export const RUN_IMPORT: Signature = { parameters: 3, returns: true };
/** Takes the address of the call's state. */
export const RELEASE_IMPORT = procedure(1);
/** Takes the number of a probe. */
export const REACH_IMPORT = procedure(1);

export const exportName = {
  program: (index: number): string => `program ${index}`,
  release: (index: number): string => `release ${index}`,
  interrupt: (pointer: number): string => `I${pointer}`,
};
