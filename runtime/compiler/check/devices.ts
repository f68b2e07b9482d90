// From a device as it is written to its place in memory.
import { cpuAtUnit, stretchAt } from '../../cpus/areas';
import type { Span } from '../../diagnostics';
import { ErrorCode } from '../../instructions/error-codes';
import type { DeviceReference, IndexRegister } from '../../memory/device-syntax';
import {
  ACCUMULATORS,
  DEVICES,
  FILE_BLOCK_POINTS,
  formatDevice,
  type AccumulatorName,
  type DeviceName,
} from '../../memory/devices';
import { FIXED_AREAS, type Area, type Layout } from '../../memory/layout';
import { Shape } from '../../memory/location';
import { ARGUMENT_BITS, Context as ContextMemory, FD_BYTES, MAX_ARGUMENTS } from '../context-memory';
import type { Origin, Place } from '../ir';
import { BOOL, DINT, FIXED, INT, NO_SUBSCRIPTS, placeAt } from '../places';
import { refuse, type Context } from './context';

const ALIASES: Partial<Record<string, DeviceName>> = { R: 'ZR', DX: 'X', DY: 'Y', T: 'TN', ST: 'STN', C: 'CN' };
const FILE_BLOCK: Origin = { kind: 'file-block' };

/** The device whose memory this spelling reaches. */
export function storedDevice({ device }: DeviceReference): DeviceName | undefined {
  return ALIASES[device] ?? (device in DEVICES ? (device as DeviceName) : undefined);
}

export function accumulatorName({ device }: DeviceReference): AccumulatorName | undefined {
  const name = device.length > 1 && device !== 'ST' ? /^(T|ST|C)[SCN]$/.exec(device)?.[1] : device;
  return name !== undefined && name in ACCUMULATORS ? (name as AccumulatorName) : undefined;
}

export function indexPlace({ number, wide }: IndexRegister): Place {
  return placeAt(FIXED_AREAS.Z.address + 2 * number, wide ? DINT : INT);
}

export function checkIndexRegister(context: Context, index: IndexRegister | undefined, span: Span): boolean {
  const { points } = FIXED_AREAS.Z;
  if (!index || index.number + (index.wide ? 1 : 0) < points) return true;
  return refuse(context, 'device-range', span, `The index registers are Z0 to Z${points - 1}.`) ?? false;
}

/** The point `reference.number` of an area whose elements have this type. */
export function pointPlace(area: Area, type: Place['type'], reference: DeviceReference, origin: Origin = FIXED): Place {
  const bytes = type.kind === 'BOOL' ? 1 : type.kind === 'INT' ? 2 : 4;
  return {
    type,
    shape: bytes === 1 ? Shape.bits : Shape.words,
    detail: 0,
    origin,
    address: area.address + reference.number * bytes,
    start: area.address,
    end: area.end,
    index: reference.index && { ...reference.index, stride: bytes },
    subscripts: NO_SUBSCRIPTS,
    outerSubscripts: 0,
    reference,
    untyped: true,
  };
}

const NOWHERE: Area = { address: 0, points: 0, end: 0 };

function bufferPlace(layout: Layout, reference: DeviceReference): Place {
  const { unit = 0, unitIndex } = reference;
  if (unitIndex) return pointPlace(NOWHERE, INT, reference, { kind: 'module', unit, index: unitIndex });
  const cpu = cpuAtUnit(layout, unit);
  if (cpu) {
    const stretch = stretchAt(cpu, reference.number);
    if (!stretch) return pointPlace(NOWHERE, INT, reference, { kind: 'failing', code: ErrorCode.outOfRange });
    return { ...pointPlace(cpu.buffer, INT, reference), start: stretch.address, end: stretch.end };
  }
  const module = layout.modules.find(({ head, bufferWords }) => head === unit * 16 && bufferWords > 0);
  if (!module) return pointPlace(NOWHERE, INT, reference, { kind: 'failing', code: ErrorCode.noModule });
  return pointPlace(module.buffer, INT, reference, { kind: 'fixed', faultAddress: module.faultAddress });
}

/** FX, FY and FD. Each FD is four words of its own. */
function argumentPlace(context: Context, reference: DeviceReference, span: Span): Place | undefined {
  const { device, number } = reference;
  if (number >= (device === 'FD' ? MAX_ARGUMENTS : ARGUMENT_BITS))
    return refuse(context, 'device-range', span, "A subroutine's arguments are FX0 to FXF, FY0 to FYF and FD0 to FD4.");
  if (device === 'FD') {
    const address = ContextMemory.FD + number * FD_BYTES;
    return { ...pointPlace({ address, points: FD_BYTES / 2, end: address + FD_BYTES }, INT, reference), address };
  }
  const address = device === 'FX' ? ContextMemory.FX : ContextMemory.FY;
  return pointPlace({ address, points: ARGUMENT_BITS, end: address + ARGUMENT_BITS }, BOOL, reference);
}

function wholePlace(context: Context, reference: DeviceReference, span: Span): Place | undefined {
  const { layout } = context.project.input;
  if (reference.device === 'G') return bufferPlace(layout, reference);
  const device = storedDevice(reference);
  if (!device) return argumentPlace(context, reference, span);
  let area = layout.devices[device];
  if (reference.device === 'R') {
    const points = Math.min(area.points, FILE_BLOCK_POINTS);
    area = { address: area.address, points, end: area.address + 2 * points };
  }
  if (reference.number >= area.points) {
    const spell = (number: number): string => reference.device + formatDevice(device, number).slice(device.length);
    const range =
      area.points === 0
        ? `The CPU has no ${reference.device} points`
        : `${reference.device} ends at ${spell(area.points - 1)}`;
    const cure =
      device in FIXED_AREAS || reference.device === 'R' ? '' : ` Set cpu.devices.${DEVICES[device].sizedBy} for more.`;
    return refuse(context, 'device-range', span, `${range}, so there is no ${spell(reference.number)}.${cure}`);
  }
  return pointPlace(
    area,
    DEVICES[device].unit === 'bit' ? BOOL : INT,
    reference,
    reference.device === 'R' ? FILE_BLOCK : FIXED,
  );
}

function indirectPlace(context: Context, reference: DeviceReference, span: Span): Place | undefined {
  const pointer = wholePlace(context, reference, span);
  if (!pointer) return undefined;
  if (pointer.shape !== Shape.words)
    return refuse(context, 'operand-type', span, 'Only a word device can hold the address for @.');
  const origin: Origin = { kind: 'indirect', pointer: { ...pointer, type: DINT } };
  return { ...pointPlace(NOWHERE, INT, { device: 'D', number: 0 }, origin), reference: undefined };
}

export function devicePlace(context: Context, reference: DeviceReference, span: Span): Place | undefined {
  if (!checkIndexRegister(context, reference.index, span) || !checkIndexRegister(context, reference.unitIndex, span))
    return undefined;
  const place = (reference.indirect ? indirectPlace : wholePlace)(context, reference, span);
  if (!place) return undefined;
  const { digits, bit } = reference;
  if (digits !== undefined) {
    if (place.shape !== Shape.bits || bit !== undefined)
      return refuse(context, 'operand-type', span, `K${digits} counts digits of a bit device, as in K${digits}M0.`);
    return { ...place, type: digits > 4 ? DINT : INT, shape: Shape.digits, detail: digits };
  }
  if (bit === undefined) return place;
  if (place.shape !== Shape.words)
    return refuse(context, 'operand-type', span, 'Only a word device has bits to pick from, as in D0.A.');
  return { ...place, type: BOOL, shape: Shape.wordBit, detail: bit };
}
