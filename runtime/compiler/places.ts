// Ways to make a place, and to derive one from another.
import { isScalar, memberOffset, sizeOf, type DataType, type Member, type StructType } from '../memory/data-types';
import { FIXED_AREAS } from '../memory/layout';
import { Shape } from '../memory/location';
import type { Load, Origin, Place } from './ir';

export const BOOL = { kind: 'BOOL' } as const;
export const INT = { kind: 'INT' } as const;
export const DINT = { kind: 'DINT' } as const;
export const FIXED: Origin = { kind: 'fixed' };
export const INSTANCE: Origin = { kind: 'instance' };
export const NO_SUBSCRIPTS: Place['subscripts'] = [];

export function innermostType(type: DataType): DataType {
  return type.kind === 'ARRAY' ? innermostType(type.element) : type;
}

export function shapeOf(type: DataType): Shape {
  return innermostType(type).kind === 'BOOL' ? Shape.bits : Shape.words;
}

export function placeAt(address: number, type: DataType, origin: Origin = FIXED): Place {
  const end = address + sizeOf(type);
  return {
    type,
    shape: shapeOf(type),
    detail: 0,
    origin,
    address,
    start: address,
    end,
    subscripts: NO_SUBSCRIPTS,
    outerSubscripts: 0,
  };
}

export function load(place: Place): Load {
  return { kind: 'load', type: place.type, place };
}

/** A block that starts at a structure's member may run on through the later members of its kind, as in GX Works. */
export function memberPlace(owner: Place, type: StructType, member: Member): Place {
  const address = owner.address + memberOffset(type, member, owner.address);
  const shape = shapeOf(member.type);
  let end = address + sizeOf(member.type);
  if (type.firstBit !== undefined) end = owner.address + (shape === Shape.bits ? type.bytes : type.firstBit);
  const onDevice = owner.reference !== undefined && type.role === 'structure';
  return {
    ...owner,
    type: member.type,
    shape,
    address,
    subscripts:
      type.firstOfArray === undefined
        ? owner.subscripts
        : owner.subscripts.map((subscript) => ({
            ...subscript,
            stride: (subscript.stride / type.bytes) * sizeOf(member.type),
          })),
    start: onDevice ? owner.start : address,
    end: onDevice ? owner.end : end,
    outerSubscripts: onDevice ? owner.outerSubscripts : owner.subscripts.length,
    reference: onDevice ? { ...owner.reference, number: owner.reference.number + member.offset / 2 } : undefined,
  };
}

/** Whether its address is known at compile time. */
export function isStatic(place: Place): boolean {
  return place.origin.kind === 'fixed' && place.index === undefined && place.subscripts.length === 0;
}

const ACTIVE_DEVICES = ['DX', 'DY', 'G'];

/** Whether it is one value at a known address, which raises no error and which only the program's own writes change. */
export function isQuiet(place: Place): boolean {
  const { origin, address } = place;
  if (place.index || place.subscripts.length > 0 || !isScalar(place.type)) return false;
  if (address < place.start || address + extent(place) > place.end) return false;
  if (origin.kind !== 'fixed') return origin.kind === 'instance';
  return (
    origin.faultAddress === undefined &&
    address >= FIXED_AREAS.Z.address &&
    !ACTIVE_DEVICES.includes(place.reference?.device ?? '')
  );
}

/** How far its subscripts can move it from `address`, in bytes. */
export function spreadOf(subscripts: Place['subscripts']): number {
  return subscripts.reduce((bytes, { count, stride }) => bytes + (count - 1) * stride, 0);
}

/** The bytes that `count` of its values take. */
export function extent(place: Place, count = 1): number {
  if (place.shape === Shape.digits) return count * place.detail * 4;
  if (place.shape === Shape.wordBit) return ((place.detail + count + 15) >> 4) * 2;
  return count * sizeOf(place.type);
}

/** Whether any word may be written anywhere in it. A BOOL's byte must stay 0 or 1. */
export function isAllWords(type: DataType): boolean {
  const element = innermostType(type);
  if (element.kind !== 'STRUCT') return element.kind !== 'BOOL';
  return element.role === 'structure' && [...element.members.values()].every((member) => isAllWords(member.type));
}
