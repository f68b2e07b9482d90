// Lays a label over the devices that it is given.
import type { Span } from '../../diagnostics';
import { foldName, type Expression, type Variable } from '../../language/syntax';
import {
  elementCount,
  sizeOf,
  typeName,
  type ArrayType,
  type DataType,
  type StructType,
} from '../../memory/data-types';
import { Shape } from '../../memory/location';
import type { Place } from '../ir';
import { ErrorCode } from '../../instructions/error-codes';
import { extent, innermostType, isAllWords, placeAt, shapeOf } from '../places';
import { accumulatorOnDevice, isAccumulatorType } from './accumulators';
import { isInteger } from './coercion';
import { refuse, type Context } from './context';
import { checkExpression } from './expressions';
import { Scope } from './scope';
import { spell } from './source-text';

const isStructure = (type: DataType): type is StructType => type.kind === 'STRUCT' && type.role === 'structure';

/** A structure whose members do not lie as they would in memory of its own, so that only they can be used. */
function scattered(type: StructType, members: ReadonlyMap<string, Place>): Place {
  const opaque = { ...type, name: `${type.name} spread over devices`, role: 'function-block' } as const;
  return { ...placeAt(0, opaque, { kind: 'failing', code: ErrorCode.outOfRange }), members };
}

function after(device: Place, bytes: number): Place {
  const { address, reference, shape } = device;
  const points = shape === Shape.bits ? bytes : bytes / 2;
  return {
    ...device,
    address: address + bytes,
    reference: reference && { ...reference, number: reference.number + points },
  };
}

/** The members follow each other as declared. On a word device, BOOLs that follow each other share a word. */
function packed(context: Context, type: StructType, device: Place): { place: Place; bytes: number } | undefined {
  const members = new Map<string, Place>();
  let [bytes, freeBits] = [0, 0];
  for (const [name, member] of type.members) {
    if (member.type.kind === 'BOOL' && device.shape === Shape.words) {
      if (freeBits === 0) [bytes, freeBits] = [bytes + 2, 16];
      members.set(name, {
        ...after(device, bytes - 2),
        type: member.type,
        shape: Shape.wordBit,
        detail: 16 - freeBits--,
        untyped: false,
      });
      continue;
    }
    const part = isAccumulatorType(innermostType(member.type))
      ? undefined
      : overlay(context, member.type, after(device, bytes));
    if (!part) return undefined;
    members.set(name, part.place);
    [bytes, freeBits] = [bytes + part.bytes, 0];
  }
  return { place: scattered(type, members), bytes };
}

function accumulatorArray(context: Context, type: ArrayType, device: Place): Place | undefined {
  const first =
    type.element.kind === 'STRUCT' && accumulatorOnDevice(context.project.input.layout, type.element, device);
  if (!first || first.index) return undefined;
  return { ...first, type: { ...type, element: { ...(first.type as StructType), firstOfArray: first.address } } };
}

/** `bytes` is how much of the place's device it takes. */
function overlay(context: Context, type: DataType, device: Place): { place: Place; bytes: number } | undefined {
  if (isAccumulatorType(innermostType(type))) {
    const place =
      type.kind === 'ARRAY'
        ? accumulatorArray(context, type, device)
        : accumulatorOnDevice(context.project.input.layout, type as StructType, device);
    return place && { place, bytes: type.kind === 'ARRAY' ? elementCount(type) : 1 };
  }
  const place = { ...device, type, untyped: false };
  const whole = { place, bytes: extent(place) };
  if (device.shape === Shape.wordBit) return type.kind === 'BOOL' ? whole : undefined;
  if (device.shape === Shape.digits)
    return isInteger(type) && device.detail * 4 <= sizeOf(type) * 8 ? whole : undefined;
  if (device.shape === Shape.bits ? shapeOf(type) === Shape.bits : isAllWords(type)) return whole;
  return isStructure(type) ? packed(context, type, device) : undefined;
}

function onDevice(context: Context, type: DataType, written: Expression): Place | undefined {
  // No label is in sight here, so a label may be named like the device that it is on.
  const value = checkExpression({ ...context, scope: new Scope(context.project.diagnostics) }, written);
  if (!value) return undefined;
  const { span } = written;
  if (value.kind !== 'load' || !value.place.reference)
    return refuse(context, 'invalid-declaration', span, `${spell(written)} is not a device.`);
  const laid = overlay(context, type, value.place);
  if (!laid)
    return refuse(
      context,
      'invalid-declaration',
      span,
      `${typeName(type)} cannot lie on ${spell(written)}: bits need bit devices, and words need word devices.`,
    );
  const { origin, address, end } = laid.place.members ? value.place : laid.place;
  if (origin.kind !== 'fixed' || address + laid.bytes <= end) return laid.place;
  return refuse(
    context,
    'device-range',
    span,
    `${typeName(type)} at ${spell(written)} runs past the end of the device.`,
  );
}

export function deviceLabelPlace(
  context: Context,
  type: DataType,
  { name, span, device, memberDevices }: Variable,
): Place | undefined {
  if (!memberDevices) return onDevice(context, type, device as Expression);
  const fault = (at: Span, message: string): undefined => refuse(context, 'invalid-declaration', at, message);
  if (!isStructure(type)) return fault(span, `${name} is ${typeName(type)}, so it has no members to give devices to.`);
  const members = new Map<string, Place>();
  for (const given of memberDevices) {
    const key = foldName(given.name);
    const member = type.members.get(key);
    if (!member) return refuse(context, 'unknown-member', given.span, `${type.name} has no member ${given.name}.`);
    if (members.has(key))
      return refuse(context, 'duplicate-name', given.span, `${name}.${given.name} already has a device.`);
    const place = onDevice(context, member.type, given.device);
    if (!place) return undefined;
    members.set(key, place);
  }
  const missing = [...type.members].filter(([key]) => !members.has(key)).map(([, member]) => member.name);
  return missing.length > 0
    ? fault(span, `${name} also needs a device for ${missing.join(', ')}.`)
    : scattered(type, members);
}
