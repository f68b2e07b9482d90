import { DEVICES, type DeviceName } from '../memory/devices';
import { latchedRanges } from '../memory/latch';
import type { DeviceRange } from '../settings';
import type { Controller } from './controller';
import { MODES, STOP_CAUSES, Word } from './status';

/** An error that did not stop the CPU; the devices and labels that are not latched; or the latched ones too. */
export const CLEARS = ['error', 'unlatched', 'all'] as const;
export type Clear = (typeof CLEARS)[number];

/** The CPU's own devices, the inputs and the file registers. */
const KEPT: readonly DeviceName[] = ['SM', 'SD', 'X', 'ZR'];

/** Between cycles. Gives the reason when it has changed nothing. Memory is cleared only in STOP, and that allocates. */
export function clear(
  controller: Controller,
  what: Clear,
  latch: readonly DeviceRange[],
): 'stop-error' | 'not-stopped' | undefined {
  const { memory, status } = controller;
  controller.modes.noticeTrip();
  controller.io.witness?.cleared?.(what);
  if (what === 'error') {
    if (STOP_CAUSES[status.words[Word.stopCause]] === 'error') return 'stop-error';
    controller.errors.clear();
    return undefined;
  }
  if (MODES[status.words[Word.mode]] !== 'stop') return 'not-stopped';
  const { devices, remainders } = memory.layout;
  const latched = what === 'all' ? [] : latchedRanges(memory.layout, latch).sort((a, b) => a.address - b.address);
  const names = (Object.keys(DEVICES) as DeviceName[]).filter((name) => !KEPT.includes(name));
  for (const area of [...names.map((name) => devices[name]), remainders.T, remainders.ST]) {
    let from = area.address;
    for (const { address, end } of latched) {
      if (address >= area.end) break;
      memory.bytes.fill(0, from, address);
      from = Math.max(from, end);
    }
    memory.bytes.fill(0, from, area.end);
  }
  controller.programs.initialise(what === 'unlatched');
  return undefined;
}
