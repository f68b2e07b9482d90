import { withFields } from '../../runtime/with-fields';
import { isBitDevice, type Run, type RunWrite } from '../common/runs';
import type { Mapping } from '../project/server-settings/modbus';
import type { Request } from './pdu';

const WORD_BITS = 16;

function partOf(run: Run, skipped: number, count: number): Run {
  const { device, head, first, unit, bit = 0 } = run;
  if (isBitDevice(device)) return { device, first: first + skipped * (unit === 'bit' ? 1 : WORD_BITS), count, unit };
  if (unit === 'word') return { device, head, first: first + skipped, count, unit };
  return { device, head, first: first + ((bit + skipped) >> 4), count, unit, bit: (bit + skipped) % WORD_BITS };
}

/** The devices behind a request, which may span entries that touch. Nothing if any of its addresses is unmapped. */
export function runsOf(map: readonly Mapping[], { table, address, count }: Request): Run[] | undefined {
  const runs: Run[] = [];
  const end = address + count;
  let next = address;
  for (const entry of map) {
    const skipped = next - entry.address;
    if (entry.table !== table || skipped < 0 || skipped >= entry.run.count) continue;
    const taken = Math.min(end - next, entry.run.count - skipped);
    runs.push(partOf(entry.run, skipped, taken));
    next += taken;
    if (next === end) return runs;
  }
  return undefined;
}

export function writesOf(runs: readonly Run[], data: Uint8Array): RunWrite[] {
  let at = 0;
  return runs.map((run) =>
    withFields(run, { data: data.subarray(at, (at += run.count * (run.unit === 'bit' ? 1 : 2))) }),
  );
}

/** Writes only the bits that change. Reading the word first would undo what a scan did to the others meanwhile. */
export function maskedWritesOf(word: Run, data: Uint8Array, keep: number): RunWrite[] {
  const bits = Array.from({ length: WORD_BITS }, (_, bit) => bit).filter((bit) => !((keep >> bit) & 1));
  return bits.map((bit) =>
    withFields(partOf({ ...word, unit: 'bit' }, bit, 1), {
      data: Uint8Array.of((data[bit >> 3] >> (bit & 7)) & 1),
    }),
  );
}
