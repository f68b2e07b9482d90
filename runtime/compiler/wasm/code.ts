// WebAssembly code as nested arrays, which are cheap to build and are flattened once for each function.

export const ValueType = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b } as const;
export type ValueType = (typeof ValueType)[keyof typeof ValueType];

/** The target of a branch. Its depth is worked out when the code is flattened. */
export class Target {
  depth = -1;
}

export const Opening = { block: 0x02, loop: 0x03, if: 0x04 } as const;

export interface Structured {
  readonly opcode: number;
  readonly result: number;
  readonly target: Target;
  readonly body: Code;
  readonly otherwise?: Code;
  /** For an `if`: whether its condition nearly always holds, or nearly never. */
  readonly isLikely?: boolean;
}

/** `i32.const`. */
export class Whole {
  constructor(readonly value: number) {}
}

/** A size and type of value that a local can hold in place of memory. */
export interface Cell {
  readonly bytes: number;
  readonly type: ValueType;
}

/** A whole load from an address that is known now. */
export class KnownLoad {
  constructor(
    readonly address: number,
    readonly cell: Cell,
    readonly code: Code,
  ) {}
}

/** A store to such an address, once its operands are on the stack. */
export class KnownStore {
  constructor(
    readonly address: number,
    readonly cell: Cell,
    readonly code: Code,
    /** What a load of the cell gives afterwards, where that is not just the value. */
    readonly narrow?: (value: Code) => Code,
  ) {}
}

/** Follows an instruction that may write anywhere, or that control never passes. It takes no bytes. */
export class Mark {
  static readonly memoryChanged = new Mark('memory changed');
  static readonly deadEnd = new Mark('dead end');

  private constructor(readonly name: string) {}
}

/** A byte, a sequence, a block, the depth of a branch target, or what `forwarding.ts` must see. */
export type Code = number | readonly Code[] | Structured | Target | Whole | KnownLoad | KnownStore | Mark;

export const NOTHING: Code = [];
const NO_RESULT = 0x40;

export function unsigned(value: number): Code {
  if (value < 0x80) return value;
  const bytes: number[] = [];
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

export function signed(value: number): Code {
  const bytes: number[] = [];
  for (; value < -64 || value > 63; value >>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value & 0x7f);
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
export const block = (body: (end: Target) => Code, result: number = NO_RESULT): Code =>
  structured(Opening.block, body, result);
/** The same for a target that the body has already used. */
export const blockAround = (target: Target, body: Code): Code => ({
  opcode: Opening.block,
  result: NO_RESULT,
  target,
  body,
});
/** A branch to `again` repeats the body. */
export const loop = (body: (again: Target) => Code): Code => structured(Opening.loop, body, NO_RESULT);

const RARE: Code = [];

/** Marks a whole side of `when` or `choose` as seldom run. V8 moves it, and the spills that it needs, out of line. */
export const rare = (code: Code): Code => [RARE, code];
const isRare = (code: Code | undefined): boolean => Array.isArray(code) && code[0] === RARE;

function conditional(result: number, condition: Code, then: Code, otherwise?: Code): Code {
  const isLikely = isRare(then) === isRare(otherwise) ? undefined : isRare(otherwise);
  return [condition, { opcode: Opening.if, result, target: new Target(), body: then, otherwise, isLikely }];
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
export const branch = (target: Target): Code => [0x0c, target, Mark.deadEnd];
export const branchIf = (condition: Code, target: Target): Code => [condition, 0x0d, target];
export const returns = (value: Code = NOTHING): Code => [value, 0x0f, Mark.deadEnd];
export const call = (index: number, ...args: Code[]): Code => [args, 0x10, unsigned(index), Mark.memoryChanged];
/** Leaves this function for another, whose result is its own. */
export const tailCall = (index: number, ...args: Code[]): Code => [args, 0x12, unsigned(index), Mark.deadEnd];
export const getGlobal = (index: number): Code => [0x23, unsigned(index)];
export const setGlobal = (index: number, value: Code): Code => [value, 0x24, unsigned(index)];
export const UNREACHABLE: Code = [0x00, Mark.deadEnd];
export const drop = (value: Code): Code => [value, 0x1a];
