// Whether a value can be an instruction's operand, and as what.
import type { Span } from '../../diagnostics';
import type { OperandSpec, OperandType } from '../../instructions/declaration';
import { isScalar, sizeOf, type DataType, type Scalar } from '../../memory/data-types';
import type { Layout } from '../../memory/layout';
import { Shape } from '../../memory/location';
import type { BoundOperand, Load, Place, PointerName, Value } from '../ir';
import { BOOL, innermostType, INT, isAllWords, load } from '../places';
import { accumulatorAs, accumulatorOf, accumulatorsFrom, isWholeAccumulator } from './accumulators';
import { isInteger, tryCoerce } from './coercion';
import { constant, fit, isFloat } from './constants';

/** An operand before it is matched: a value, or a name such as P0, N1 or U4 that is none. */
export type Candidate = { readonly span: Span } & (
  | { readonly kind: 'value'; readonly value: Value }
  | { readonly kind: 'pointer'; readonly pointer: PointerName }
  | { readonly kind: 'nesting' | 'unit' | 'network'; readonly value: Value }
);

export interface Mismatch {
  readonly code: 'operand-type' | 'constant-range' | 'read-only';
  /** Completes "it must be ...". */
  readonly wanted: string;
}

const DATA_TYPES: Partial<Record<OperandType, Scalar>> = {
  bit: 'BOOL',
  int: 'INT',
  dint: 'DINT',
  real: 'REAL',
  lreal: 'LREAL',
};

const DESCRIPTIONS: Record<OperandType, string> = {
  bit: 'a bit',
  int: 'a 16-bit word',
  dint: 'a 32-bit double word',
  real: 'a single-precision float',
  lreal: 'a double-precision float',
  string: 'a string',
  any: 'a device or label',
  timer: 'a timer',
  counter: 'a counter',
  pointer: 'a pointer such as P0',
  nesting: 'a nesting level, N0 to N14',
  unit: 'a module such as U4',
  network: 'a network such as J1',
};

const isBlock = (spec: OperandSpec): boolean => spec.block === true || (spec.length ?? 1) > 1;

/** Whether a label of this type holds the operand's kind of data. */
function labelSuits(type: DataType, spec: OperandSpec, wanted: Scalar): boolean {
  const element = innermostType(type);
  if (element.kind === 'STRUCT') return isBlock(spec) && isAllWords(element) && wanted === 'INT';
  if (isFloat(wanted)) return element.kind === wanted;
  // Control data and tables are arrays of words whatever they hold, and a word array holds any wider result.
  if (isBlock(spec)) return wanted === 'INT' || !isFloat(element.kind);
  if (!isInteger(element) && element.kind !== 'TIME') return false;
  return sizeOf(element) === sizeOf({ kind: wanted }) || (type.kind === 'ARRAY' && sizeOf(element) === 2);
}

function dataPlace(place: Place, spec: OperandSpec, wanted: Scalar): Place | undefined {
  const typed = place.type.kind === wanted ? place : { ...place, type: { kind: wanted } };
  if (wanted === 'BOOL') return place.shape === Shape.bits || place.shape === Shape.wordBit ? typed : undefined;
  if (place.shape === Shape.digits) {
    return (spec.digits ?? !isBlock(spec)) && !isFloat(wanted) && place.detail * 4 <= sizeOf(typed.type) * 8
      ? typed
      : undefined;
  }
  return place.shape === Shape.words && (place.untyped || labelSuits(place.type, spec, wanted)) ? typed : undefined;
}

function dataValue(layout: Layout, source: Value, spec: OperandSpec, wanted: Scalar): Value | undefined {
  // `OUT T0` without its set value must not pass for a plain coil.
  if (wanted === 'BOOL' && spec.access !== 'read' && isWholeAccumulator(source)) return undefined;
  const value = accumulatorAs(layout, source, wanted === 'BOOL' ? 'contact' : 'value');
  const place = value.kind === 'load' && value.text === undefined && dataPlace(value.place, spec, wanted);
  if (place) return load(place);
  if (spec.access !== 'read' || (isBlock(spec) && !spec.constant) || !isScalar(value.type)) return undefined;
  if (value.kind === 'load' && value.place.untyped) return undefined;
  if (value.type.kind === 'TIME' && wanted === 'DINT') return value;
  if (value.kind === 'constant' && !value.untyped && isInteger(value.type) && wanted !== 'BOOL')
    return fit(value, wanted, true);
  return tryCoerce(value, { kind: wanted }, true);
}

function stringValue(value: Value): Value | undefined {
  if (value.kind !== 'load') return value.type.kind === 'STRING' ? value : undefined;
  const element = innermostType(value.type);
  const isWords =
    value.place.shape === Shape.words &&
    (value.place.untyped || value.type.kind === 'ARRAY' || value.place.reference !== undefined);
  return element.kind === 'STRING' || (isWords && isInteger(element)) ? value : undefined;
}

/** `"U4"`, as some exports write a module. */
function quotedUnit(value: Value): Value | undefined {
  const digits = value.kind === 'load' && /^U([0-9A-F]{1,3})$/i.exec(value.text ?? '')?.[1];
  return digits ? constant('INT', parseInt(digits, 16)) : undefined;
}

type Match = Pick<BoundOperand, 'value' | 'accumulator' | 'pointer'>;

function match(layout: Layout, candidate: Candidate, spec: OperandSpec, type: OperandType): Match | undefined {
  if (candidate.kind === 'pointer')
    return type === 'pointer' ? { value: constant('INT', 0), pointer: candidate.pointer } : undefined;
  const { value } = candidate;
  if (candidate.kind !== 'value') return candidate.kind === type ? { value } : undefined;
  const plain = (matched: Value | undefined): Match | undefined => matched && { value: matched };
  switch (type) {
    case 'timer':
    case 'counter': {
      if (value.kind !== 'load') return undefined;
      const accumulator = (spec.block ? accumulatorsFrom : accumulatorOf)(layout, value.place);
      if (!accumulator || (accumulator.remainder === undefined) !== (type === 'counter')) return undefined;
      return { value: load(accumulator.value), accumulator };
    }
    case 'string':
      return plain(stringValue(value));
    case 'any': {
      if (value.kind !== 'load') return spec.constant ? plain(tryCoerce(value, INT, true)) : undefined;
      const { place } = accumulatorAs(layout, value, 'value') as Load;
      const isBit = place.shape === Shape.bits || place.shape === Shape.wordBit;
      if (!isBit && !isAllWords(place.type)) return undefined;
      return { value: load({ ...place, type: isBit ? BOOL : INT }) };
    }
    case 'pointer':
      return undefined;
    case 'nesting':
      return value.kind === 'constant' && isInteger(value.type) ? { value } : undefined;
    case 'unit':
    case 'network':
      return plain((type === 'unit' ? quotedUnit(value) : undefined) ?? dataValue(layout, value, spec, 'INT'));
    default:
      return plain(dataValue(layout, value, spec, DATA_TYPES[type] as Scalar));
  }
}

function isAllowedDevice({ devices }: OperandSpec, written: Value, matched: Value): boolean {
  const isListed = (value: Value): boolean =>
    value.kind === 'load' &&
    value.place.reference !== undefined &&
    devices?.includes(value.place.reference.device) === true;
  return !devices || isListed(written) || isListed(matched);
}

function describe(spec: OperandSpec): string {
  if (spec.devices) return `a device of type ${spec.devices.join(' or ')}`;
  const kinds = [spec.type, ...(spec.or ?? [])].map((type) => DESCRIPTIONS[type]).join(' or ');
  return isBlock(spec) && spec.type !== 'any'
    ? `the first of a run of devices or array elements, each ${kinds}`
    : kinds;
}

function asRemote(value: Value): Value {
  if (value.kind !== 'load' || !value.place.reference || innermostType(value.type).kind === 'STRING') return value;
  return load({ ...value.place, isRemote: true });
}

export function bindOperand(layout: Layout, candidate: Candidate, spec: OperandSpec): BoundOperand | Mismatch {
  const written = candidate.kind === 'value' ? candidate.value : undefined;
  if (written && spec.access !== 'read' && (written.kind !== 'load' || written.place.readOnly)) {
    return { code: 'read-only', wanted: 'a device or label that can be written' };
  }
  for (const type of spec.or ? [spec.type, ...spec.or] : [spec.type]) {
    const matched = match(layout, candidate, spec, type);
    if (!matched || (written && !isAllowedDevice(spec, written, matched.value))) continue;
    const { value, accumulator, pointer } = matched;
    const isOneGroup = spec.digits === 'once' && value.kind === 'load' && value.place.shape === Shape.digits;
    return {
      spec: isOneGroup ? { ...spec, length: 1 } : spec,
      type,
      span: candidate.span,
      value: spec.remote ? asRemote(value) : value,
      accumulator,
      pointer,
    };
  }
  const isNumeric =
    spec.type !== 'bit' && spec.type in DATA_TYPES && (!isBlock(spec) || spec.constant) && !spec.devices;
  const tooLarge = isNumeric && written?.kind === 'constant' && (isInteger(written.type) || spec.type === 'real');
  const isMixed =
    written && isBlock(spec) && innermostType(written.type).kind === 'STRUCT' && !isAllWords(written.type);
  const wanted = describe(spec) + (isMixed ? ', or a structure that has no BOOL in it' : '');
  return { code: tooLarge ? 'constant-range' : 'operand-type', wanted };
}
