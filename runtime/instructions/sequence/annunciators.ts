import { when } from '../../compiler/wasm/code';
import { i32 } from '../../compiler/wasm/operations';
import type { DeviceMemory } from '../../memory/device-memory';
import type { Cpu } from '../cpu';
import { instruction, modifies, type Declaration } from '../declaration';
import { OK } from '../error-codes';
import type { Operand } from '../operand';

const SM_ERROR = 0;
const SM_ANNUNCIATOR = 62;
const SD_FIRST = 62;
const SD_COUNT = 63;
const SD_QUEUE = 64;
const QUEUE_LENGTH = 16;

/** A program can write SD63 too, so it is not trusted as an index. */
function queued(memory: DeviceMemory): number {
  return Math.max(0, Math.min(QUEUE_LENGTH, memory.sd(SD_COUNT)));
}

function positionOf(memory: DeviceMemory, number: number): number {
  for (let at = 0; at < queued(memory); at++) if (memory.sd(SD_QUEUE + at) === number) return at;
  return -1;
}

function setCount(memory: DeviceMemory, count: number): void {
  memory.setSd(SD_COUNT, count);
  memory.setSd(SD_FIRST, memory.sd(SD_QUEUE));
  memory.setSm(SM_ANNUNCIATOR, count > 0);
}

function enqueue(memory: DeviceMemory, number: number): void {
  const count = queued(memory);
  if (count === QUEUE_LENGTH || positionOf(memory, number) >= 0) return;
  memory.setSd(SD_QUEUE + count, number);
  setCount(memory, count + 1);
}

function raiseAnnunciator(memory: DeviceMemory, number: number): void {
  memory.bytes[memory.layout.devices.F.address + number] = 1;
  memory.setSm(SM_ERROR, true);
  enqueue(memory, number);
}

export function resetAnnunciator(memory: DeviceMemory, number: number): void {
  const { address, points } = memory.layout.devices.F;
  memory.bytes[address + number] = 0;
  const count = queued(memory);
  const position = positionOf(memory, number);
  if (position < 0) return;
  for (let at = position; at < count - 1; at++) memory.setSd(SD_QUEUE + at, memory.sd(SD_QUEUE + at + 1));
  memory.setSd(SD_QUEUE + count - 1, 0);
  setCount(memory, count - 1);
  // A full queue may have turned some away.
  if (count < QUEUE_LENGTH) return;
  for (let other = 0; other < points; other++) if (memory.bytes[address + other] !== 0) enqueue(memory, other);
}

/** Resets the one at the head of the queue. A program can write SD64 too, so its number is checked. */
export function resetFirstAnnunciator(memory: DeviceMemory): void {
  const number = memory.sd(SD_QUEUE);
  if (queued(memory) > 0 && number >= 0 && number < memory.layout.devices.F.points) resetAnnunciator(memory, number);
}

const common = { operands: { d: modifies('bit', { devices: ['F'] }) }, errors: [] };

const runs =
  (act: (memory: DeviceMemory, number: number) => void) =>
  ({ d }: { d: Operand }, { memory }: Cpu): number => {
    act(memory, d.address - memory.layout.devices.F.address);
    return OK;
  };

export const ANNUNCIATORS: readonly Declaration[] = [
  instruction({
    ...common,
    name: 'OUT',
    section: '5.3.4',
    summary:
      'Makes an annunciator follow the condition. It joins the queue at SD64 when it turns on, and stays there until reset.',
    timing: 'every-scan',
    emit: ({ d }, site) => when(i32.gtU(site.command, d.get()), site.callHost(), d.set(site.command)),
    run: runs(raiseAnnunciator),
  }),
  instruction({
    ...common,
    name: 'SET',
    section: '5.3.7',
    summary: 'Turns an annunciator on and adds it to the queue at SD64.',
    timing: 'rising',
    run: runs(raiseAnnunciator),
  }),
  instruction({
    ...common,
    name: 'RST',
    section: '5.3.7',
    summary: 'Turns an annunciator off and takes it out of the queue.',
    timing: 'rising',
    run: runs(resetAnnunciator),
  }),
];
