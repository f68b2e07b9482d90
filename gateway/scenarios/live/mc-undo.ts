// How a case's doings are undone on a CPU that knows nothing of cases.
import type { Mode } from '../../../runtime/scan/status';
import { mustStop } from '../../control/cases/parting-mode';
import type { McTarget } from '../../targets/mc-target';

/** A word of buffer memory, which may feed an analog output. */
export interface BufferWord {
  readonly device: string;
  readonly before: number;
  /** The last value, and the one before it in case the last was never sent. */
  readonly written: readonly number[];
}

export interface Undo {
  /** Bits by device, each with the level that it gets back. */
  readonly levels: readonly (readonly [string, string])[];
  readonly words: readonly BufferWord[];
  /** The mode at the start, once the case has asked for another. */
  readonly foundMode?: Mode;
}

export const NOTHING_TO_UNDO: Undo = { levels: [], words: [] };

export function describeUndo({ levels, words, foundMode }: Undo): string {
  const values = [...levels, ...words.map(({ device, before }) => [device, before])];
  return [...values.map(([device, value]) => `${device}=${value}`), ...(foundMode ? ['the mode'] : [])].join(', ');
}

/** Each by itself, so that one refusal keeps no other on. A refusal does no harm to a bit that has its level. */
export async function putBack(cpu: McTarget, levels: Undo['levels']): Promise<void> {
  const failures: unknown[] = [];
  const outputsFirst = levels.toSorted(([one], [other]) => Number(one.startsWith('X')) - Number(other.startsWith('X')));
  for (const [device, level] of outputsFirst) {
    await cpu.write([[device, level]]).catch(async (error: unknown) => {
      if (String((await cpu.read([device]))[0]) !== level) failures.push(error);
    });
  }
  if (failures.length > 0) throw failures[0];
}

/** A word that the program has changed since is the program's. */
async function putBackWords(cpu: McTarget, words: Undo['words']): Promise<void> {
  if (words.length === 0) return;
  const now = await cpu.read(words.map(({ device }) => device));
  const untouched = words.filter(({ written }, at) => written.includes(Number(now[at])));
  await putBack(
    cpu,
    untouched.map(({ device, before }) => [device, String(before)]),
  );
}

/** Stops first, so that no release can start anything. The bits are put back even if that is refused. */
export async function undo(cpu: McTarget, { levels, words, foundMode }: Undo): Promise<void> {
  try {
    if (foundMode && mustStop(foundMode, (await cpu.inspect([])).mode ?? 'run')) await cpu.setMode('stop');
  } finally {
    await putBack(cpu, levels).finally(() => putBackWords(cpu, words));
  }
}
