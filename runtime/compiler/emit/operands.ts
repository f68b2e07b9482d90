// Prepares an instruction's operands, so that every error comes before its first write.
import { CONSTANT_FLAG, OPERAND_FRAME_BYTES } from '../../instructions/operand';
import { isScalar } from '../../memory/data-types';
import { Shape } from '../../memory/location';
import { Context, SPILL_BYTES } from '../context-memory';
import type { Accessor, Accumulator, InlineOperand } from '../inline';
import type { AccumulatorPlaces, BoundOperand, Place, PointerName } from '../ir';
import { extent, placeAt } from '../places';
import { NOTHING, type Code } from '../wasm/code';
import { i32, ZERO } from '../wasm/operations';
import { accessor, valueTypeOf } from './access';
import { addressOf, locate, type Located } from './addresses';
import type { Emitter } from './emitter';
import { emitConstant, emitValue, locateValue } from './expressions';
import { stringEnd } from './strings';

export interface PreparedOperand extends InlineOperand {
  readonly setup: Code;
  readonly pointer?: PointerName;
  readonly isConstant: boolean;
  readonly isReadOnly: boolean;
  /** Set where it lies in memory, with the bytes that it is known to touch. */
  readonly located?: Located;
  readonly bytes: number;
}

function prepareAccessor(emitter: Emitter, place: Place, setup: Code[]): Accessor {
  const located = locate(emitter, place);
  setup.push(located.setup);
  return accessor(emitter, located);
}

function prepareAccumulator(
  emitter: Emitter,
  { contact, coil, remainder, retentive }: AccumulatorPlaces,
  value: Accessor,
  setup: Code[],
): Accumulator {
  const part = (place: Place): Accessor => prepareAccessor(emitter, place, setup);
  return { contact: part(contact), coil: part(coil), value, remainder: remainder && part(remainder), retentive };
}

function inMemory(emitter: Emitter, { value, spec, type, accumulator }: BoundOperand): PreparedOperand {
  // A block's length is the instruction's to check, and it may be 0; only its first point must exist.
  const sized = value.kind === 'load' && type !== 'string' ? value.place : undefined;
  const bytes =
    sized && (!spec.block || spec.length) ? extent(sized, spec.length) : sized?.shape === Shape.words || !sized ? 2 : 1;
  const located: Located = locateValue(emitter, value, bytes);
  const { shape, detail, reference, readOnly, isRemote } = located.place;
  const access = accessor(emitter, located);
  const setup = [located.setup];
  const isText = value.kind === 'load' && value.text !== undefined && emitter.unit.optimises;
  const text = isText ? emitter.unit.storage.constantAt(value.place.address) : undefined;
  return {
    // V8 is many times slower at an object that starts with a spread.
    get: access.get,
    set: access.set,
    type,
    shape,
    detail,
    setup,
    text: text?.subarray(0, text.indexOf(0)),
    device: reference?.device,
    isRemote,
    isConstant: type === 'string' && readOnly === true,
    isReadOnly: readOnly === true,
    accumulator: accumulator && prepareAccumulator(emitter, accumulator, access, setup),
    address: () => addressOf(located),
    stride: extent(located.place),
    at: (address) => accessor(emitter, { ...located, base: address, offset: 0 }),
    start: () => located.start,
    end: () => (type === 'string' && !reference ? stringEnd(located) : located.end),
    located,
    bytes,
  };
}

function computed(emitter: Emitter, { value, type, pointer }: BoundOperand, position: number): PreparedOperand {
  const local = value.kind === 'constant' ? undefined : emitter.temporary(valueTypeOf(value.type));
  const get = value.kind === 'constant' ? emitConstant(value) : (local?.get as Code);
  const spill = locate(emitter, placeAt(Context.spills + position * SPILL_BYTES, value.type));
  const operand: PreparedOperand = {
    type,
    pointer,
    shape: spill.place.shape,
    detail: 0,
    constant: value.kind === 'constant' && !pointer ? value.value : undefined,
    isConstant: true,
    isReadOnly: true,
    setup: local?.set(emitValue(emitter, value)) ?? NOTHING,
    get: () => get,
    set() {
      throw new Error('An instruction writes an operand that it declares as read.');
    },
    address: () => [accessor(emitter, spill).set(get), addressOf(spill)],
    stride: 0,
    at: () => operand,
    start: () => spill.start,
    end: () => spill.end,
    bytes: 0,
  };
  return operand;
}

export function prepareOperand(emitter: Emitter, operand: BoundOperand, position: number): PreparedOperand {
  return operand.value.kind === 'load' || !isScalar(operand.value.type)
    ? inMemory(emitter, operand)
    : computed(emitter, operand, position);
}

/** Describes the operand where `Operand.load` will look. */
export function fillFrame(operand: PreparedOperand, position: number): Code {
  const frame = Context.frame + position * OPERAND_FRAME_BYTES;
  const form = operand.shape | (operand.detail << 8) | (operand.isConstant ? CONSTANT_FLAG : 0);
  return [operand.address(), operand.end(), i32.const(form)].map((word, at) => i32.store(ZERO, word, frame + 4 * at));
}
