// WebAssembly code as nested arrays, which are cheap to build and are flattened once for each function.

export const ValueType = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b } as const;
export type ValueType = (typeof ValueType)[keyof typeof ValueType];

/** The target of a branch. Its depth is worked out when the code is flattened. */
export class Target {
  depth = -1;
}

export interface Structured {
  readonly opcode: number;
  readonly result: number;
  readonly target: Target;
  readonly body: Code;
  /** For an `if`: whether its condition nearly always holds, or nearly never. */
  readonly isLikely?: boolean;
}

/** A byte, a sequence, a block, or the depth of a branch target. */
export type Code = number | readonly Code[] | Structured | Target;

export const NOTHING: Code = [];
const NO_RESULT = 0x40;

export function unsigned(value: number): Code {
  if (value < 0x80) return value;
  const bytes: number[] = [];
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

export class Local {
  constructor(
    readonly index: number,
    readonly type: ValueType,
  ) {}

  get get(): Code {
    return [0x20, unsigned(this.index)];
  }

  set(value: Code): Code {
    return [value, 0x21, unsigned(this.index)];
  }

  /** Sets it and leaves the value on the stack. */
  tee(value: Code): Code {
    return [value, 0x22, unsigned(this.index)];
  }
}

function structured(opcode: number, body: (target: Target) => Code, result: number): Structured {
  const target = new Target();
  return { opcode, result, target, body: body(target) };
}

/** A branch to `end` leaves the block. */
export const block = (body: (end: Target) => Code, result: number = NO_RESULT): Code => structured(0x02, body, result);
/** The same for a target that the body has already used. */
export const blockAround = (target: Target, body: Code): Code => ({ opcode: 0x02, result: NO_RESULT, target, body });
/** A branch to `again` repeats the body. */
export const loop = (body: (again: Target) => Code): Code => structured(0x03, body, NO_RESULT);

const RARE: Code = [];

/** Marks a whole side of `when` or `choose` as seldom run. V8 moves it, and the spills that it needs, out of line. */
export const rare = (code: Code): Code => [RARE, code];
const isRare = (code: Code | undefined): boolean => Array.isArray(code) && code[0] === RARE;

function conditional(result: number, condition: Code, then: Code, otherwise?: Code): Code {
  const body = otherwise === undefined ? then : [then, 0x05, otherwise];
  const isLikely = isRare(then) === isRare(otherwise) ? undefined : isRare(otherwise);
  return [condition, { opcode: 0x04, result, target: new Target(), body, isLikely }];
}

export function when(condition: Code, then: Code, otherwise?: Code): Code {
  return conditional(NO_RESULT, condition, then, otherwise);
}

/** Evaluates only the side that is chosen. */
export function choose(type: ValueType, condition: Code, then: Code, otherwise: Code): Code {
  return conditional(type, condition, then, otherwise);
}

/** Evaluates both sides, and needs no branch. */
export const select = (condition: Code, then: Code, otherwise: Code): Code => [then, otherwise, condition, 0x1b];
export const branch = (target: Target): Code => [0x0c, target];
export const branchIf = (condition: Code, target: Target): Code => [condition, 0x0d, target];
export const returns = (value: Code = NOTHING): Code => [value, 0x0f];
export const call = (index: number, ...args: Code[]): Code => [args, 0x10, unsigned(index)];
/** Leaves this function for another, whose result is its own. */
export const tailCall = (index: number, ...args: Code[]): Code => [args, 0x12, unsigned(index)];
export const getGlobal = (index: number): Code => [0x23, unsigned(index)];
export const setGlobal = (index: number, value: Code): Code => [value, 0x24, unsigned(index)];
export const UNREACHABLE: Code = 0x00;
export const drop = (value: Code): Code => [value, 0x1a];
