import { cpuAtUnit, stretchAt, whyUnreadable } from '../cpus/areas';
import { isCpuUnit, unitOfCpu } from '../cpus/memory-map';
import type { DeviceReference } from '../memory/device-syntax';
import {
  ACCUMULATORS,
  DEVICES,
  FILE_BLOCK_POINTS,
  formatBufferWord,
  formatDevice,
  type DeviceName,
} from '../memory/devices';
import type { Area, Layout } from '../memory/layout';
import { Shape } from '../memory/location';
import { PointError, type Point } from './point';

interface Home {
  readonly device: DeviceName | 'G';
  readonly area: Area;
  readonly last: string;
}

/** `T0` is the current value unless a bit is wanted. */
export function devicePoint(text: string, reference: DeviceReference, layout: Layout, wantsBit: boolean): Point {
  const { number, digits, bit } = reference;
  if (reference.index || reference.unitIndex || reference.indirect) {
    throw new PointError(`${text} depends on an index register or an indirect address. Name the device itself.`);
  }
  const { device, area, last } = homeOf(text, reference, layout, wantsBit);
  if (area.points === 0) throw new PointError(`${text} does not exist: cpu.devices gives that device no points.`);
  if (number + (digits === undefined ? 1 : digits * 4) > area.points) {
    throw new PointError(`${text} is beyond the last point, ${last}.`);
  }
  const common = { text, device, end: area.end, windowed: reference.device === 'R' };
  const contact = reference.device in ACCUMULATORS ? `${reference.device}S${number}` : undefined;
  if (device !== 'G' && DEVICES[device].unit === 'bit') {
    if (bit !== undefined) throw new PointError(`${text} names a bit of a bit. Only a word has bits, as in D0.A.`);
    const address = area.address + number;
    if (digits === undefined) return { ...common, address, type: { kind: 'BOOL' }, shape: Shape.bits, detail: 0 };
    return { ...common, address, type: { kind: digits > 4 ? 'DINT' : 'INT' }, shape: Shape.digits, detail: digits };
  }
  if (digits !== undefined) throw new PointError(`${text} takes digits of a word. Only bits have them, as in K4M0.`);
  const address = area.address + number * 2;
  if (bit === undefined) return { ...common, contact, address, type: { kind: 'INT' }, shape: Shape.words, detail: 0 };
  return { ...common, address, type: { kind: 'BOOL' }, shape: Shape.wordBit, detail: bit };
}

function homeOf(text: string, reference: DeviceReference, layout: Layout, wantsBit: boolean): Home {
  const whole = (device: DeviceName): Home => {
    const area = layout.devices[device];
    return { device, area, last: formatDevice(device, area.points - 1) };
  };
  switch (reference.device) {
    case 'T':
    case 'ST':
    case 'C':
      return whole(ACCUMULATORS[reference.device][wantsBit ? 'contact' : 'value']);
    case 'DX':
      return whole('X');
    case 'DY':
      return whole('Y');
    case 'R': {
      const { address } = layout.devices.ZR;
      const points = Math.min(layout.devices.ZR.points, FILE_BLOCK_POINTS);
      return { device: 'ZR', area: { address, points, end: address + points * 2 }, last: `R${points - 1}` };
    }
    case 'G':
      return bufferOf(text, reference, layout);
    case 'FX':
    case 'FY':
    case 'FD':
      throw new PointError(`${text} is a subroutine's argument, which exists only during its call.`);
    default:
      return whole(reference.device);
  }
}

function sharedMemoryOf(text: string, unit: number, word: number, layout: Layout): Home {
  const cpu = cpuAtUnit(layout, unit);
  if (!cpu) throw new PointError(`${text} does not exist: cpus has no CPU ${unit - unitOfCpu(0)}.`);
  const { end } = stretchAt(cpu, word) ?? {};
  if (end === undefined) throw new PointError(`${text} cannot be reached: ${whyUnreadable(cpu, word)}`);
  const { address } = cpu.buffer;
  const points = (end - address) / 2;
  return { device: 'G', area: { address, points, end }, last: `G${points - 1}` };
}

function bufferOf(text: string, { unit = 0, number }: DeviceReference, layout: Layout): Home {
  const module = layout.modules.find(({ head, points }) => head === unit * 16 && points > 0);
  if (!module && isCpuUnit(unit)) return sharedMemoryOf(text, unit, number, layout);
  if (!module) throw new PointError(`${text} does not exist: no module is at ${formatDevice('X', unit * 16)}.`);
  if (module.bufferWords === 0) throw new PointError(`${text} does not exist: module ${module.name} has no buffer.`);
  return { device: 'G', area: module.buffer, last: formatBufferWord(unit, module.bufferWords - 1) };
}
