// Literals, and arithmetic on constants.
import iconv from 'iconv-lite';
import type { Span } from '../../diagnostics';
import type { BinaryOperator, Literal } from '../../language/syntax';
import { SCALAR_BYTES, sizeOf, type Scalar } from '../../memory/data-types';
import type { Constant, Load, Value } from '../ir';
import { BOOL, load, placeAt } from '../places';
import { refuse, type Context } from './context';

export const INTEGER_RANGES: Partial<Record<string, readonly [least: number, most: number]>> = {
  BOOL: [0, 1],
  INT: [-0x8000, 0x7fff],
  WORD: [0, 0xffff],
  DINT: [-0x80000000, 0x7fffffff],
  DWORD: [0, 0xffffffff],
  TIME: [-0x80000000, 0x7fffffff],
};
const LEAST_NORMAL = { REAL: 2 ** -126, LREAL: 2 ** -1022 };

export const isFloat = (kind: string): kind is 'REAL' | 'LREAL' => kind === 'REAL' || kind === 'LREAL';

/** Shared, since a large program has hundreds of thousands of constants. */
const TYPES = Object.fromEntries(Object.keys(SCALAR_BYTES).map((kind) => [kind, { kind }])) as Record<
  Scalar,
  Constant['type']
>;

export function constant(kind: Scalar, value: number): Constant {
  return { kind: 'constant', type: TYPES[kind], value };
}

export const TRUE = constant('BOOL', 1);

export function untypedInteger(value: number, pattern = false): Constant {
  const kind =
    value >= -0x8000 && value <= (pattern ? 0xffff : 0x7fff)
      ? value > 0x7fff
        ? 'WORD'
        : 'INT'
      : value > 0x7fffffff
        ? 'DWORD'
        : 'DINT';
  return { kind: 'constant', type: TYPES[kind], value, untyped: true, pattern };
}

export function untypedReal(value: number): Constant {
  return { kind: 'constant', type: TYPES.REAL, value, untyped: true };
}

/** Brings an integer into a type's range as the hardware does, by dropping the high bits. */
export function wrap(kind: Scalar, value: number): number {
  if (kind === 'INT') return (value << 16) >> 16;
  if (kind === 'WORD') return value & 0xffff;
  if (kind === 'BOOL') return value & 1;
  return kind === 'DWORD' ? value >>> 0 : value | 0;
}

/** The constant in that type, if it fits. With `anySign`, an integer need only fit the type's bits. */
export function fit(source: Constant, kind: Scalar, anySign = false): Constant | undefined {
  const { value } = source;
  if (isFloat(kind)) {
    const rounded = kind === 'REAL' ? Math.fround(value) : value;
    if (value === 0) return constant(kind, 0);
    return Number.isFinite(rounded) && Math.abs(rounded) >= LEAST_NORMAL[kind] ? constant(kind, rounded) : undefined;
  }
  if (isFloat(source.type.kind)) return undefined;
  let [least, most] = INTEGER_RANGES[kind] as [number, number];
  if (kind !== 'BOOL' && (anySign || source.pattern))
    [least, most] = sizeOf({ kind }) === 2 ? [-0x8000, 0xffff] : [-0x80000000, 0xffffffff];
  return value >= least && value <= most ? constant(kind, wrap(kind, value)) : undefined;
}

function stringConstant(context: Context, text: string, span: Span): Load | undefined {
  const encoding = context.project.input.cpu.stringEncoding;
  const isAscii = /^[ -~]*$/.test(text);
  const encoded = isAscii ? Buffer.from(text, 'latin1') : iconv.encode(text, encoding);
  if (!isAscii && iconv.decode(encoded, encoding) !== text) {
    return refuse(
      context,
      'encoding',
      span,
      `This text has a character that ${encoding} lacks. Set cpu.string_encoding, for example to utf-8.`,
    );
  }
  return encodedText(context, encoded, text);
}

export function encodedText(
  { project: { input, storage } }: Context,
  encoded: Buffer,
  text = iconv.decode(encoded, input.cpu.stringEncoding),
): Load {
  const type = { kind: 'STRING', length: encoded.length } as const;
  const bytes = new Uint8Array(sizeOf(type));
  bytes.set(encoded);
  return { ...load({ ...placeAt(storage.constant(bytes), type), readOnly: true }), text };
}

/** The bytes of a string constant, with its closing 0. */
export function foldableText({ project }: Context, value: Value): Uint8Array | undefined {
  return value.kind === 'load' && value.text !== undefined
    ? project.storage.constantAt(value.place.address)
    : undefined;
}

export function checkLiteral(context: Context, literal: Literal): Value | undefined {
  if (literal.kind === 'bool') return { kind: 'constant', type: BOOL, value: Number(literal.value) };
  if (literal.kind === 'string') return stringConstant(context, literal.value, literal.span);
  const bare =
    literal.kind === 'real'
      ? untypedReal(literal.value)
      : literal.kind === 'time'
        ? untypedInteger(literal.milliseconds)
        : untypedInteger(literal.value, literal.pattern);
  const named = literal.kind === 'time' ? 'TIME' : literal.type;
  const kind = named === undefined ? undefined : scalarNamed(named);
  if (named !== undefined && !kind)
    return refuse(context, 'unknown-type', literal.span, `${named} is not a type of number.`);
  const typed = fit(bare, kind ?? (literal.kind === 'real' ? 'LREAL' : bare.type.kind));
  if (!typed)
    return refuse(context, 'constant-range', literal.span, `${bare.value} does not fit ${kind ?? 'any type'}.`);
  return kind ? typed : bare;
}

const SCALAR_NAMES: Partial<Record<string, Scalar>> = {
  BOOL: 'BOOL',
  INT: 'INT',
  DINT: 'DINT',
  WORD: 'WORD',
  DWORD: 'DWORD',
  REAL: 'REAL',
  LREAL: 'LREAL',
  TIME: 'TIME',
  UINT: 'WORD',
  UDINT: 'DWORD',
};

export const ELEMENTARY_NAMES = Object.keys(SCALAR_NAMES);

export function scalarNamed(name: string): Scalar | undefined {
  return SCALAR_NAMES[name];
}

const FOLDS: Record<BinaryOperator, (left: number, right: number) => number | boolean> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  MOD: (a, b) => a % b,
  '**': (a, b) => a ** b,
  AND: (a, b) => a & b,
  OR: (a, b) => a | b,
  XOR: (a, b) => a ^ b,
  '=': (a, b) => a === b,
  '<>': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** Works out an operation on two constants of one type, or on two bare numbers. Nothing if it must fail at run time. */
export function fold(operator: BinaryOperator, left: Constant, right: Constant): Constant | undefined {
  const exact = FOLDS[operator](left.value, right.value);
  if (typeof exact === 'boolean') return constant('BOOL', Number(exact));
  if (!Number.isFinite(exact)) return undefined;
  const { kind } = left.type;
  if (left.untyped && right.untyped) {
    if (isFloat(kind) || isFloat(right.type.kind) || operator === '**') return untypedReal(exact);
    const pattern = left.pattern === true || right.pattern === true;
    const bitwise = operator === 'AND' || operator === 'OR' || operator === 'XOR';
    const isUnsigned = pattern || (left.value >= 0 && right.value >= 0);
    const result = untypedInteger(bitwise && isUnsigned ? exact >>> 0 : Math.trunc(exact) + 0, pattern);
    return fit(result, result.type.kind) && result;
  }
  if (isFloat(kind)) return fit(constant(kind, exact), kind);
  return constant(kind, wrap(kind, operator === '*' ? Math.imul(left.value, right.value) : Math.trunc(exact)));
}
