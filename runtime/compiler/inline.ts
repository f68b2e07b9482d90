// What an instruction's `emit` works with. Addresses are computed and range-checked before its code runs.
import type { DeviceSpelling } from '../memory/device-syntax';
import type { Layout } from '../memory/layout';
import type { Shape } from '../memory/location';
import type { CpuSettings } from '../settings';
import type { OperandType } from '../instructions/declaration';
import type { Code, Local, ValueType } from './wasm/code';
import type { Locals, Signature } from './wasm/module-builder';

export interface Accessor {
  /** 'bit' gives 0 or 1, 'int' a sign-extended i32, 'dint' an i32, 'real' an f32, 'lreal' an f64. */
  get(element?: number): Code;
  /** Stores the low bits of the value; a bit must be 0 or 1. `value` is evaluated once. */
  set(value: Code, element?: number): Code;
}

export interface Accumulator {
  readonly contact: Accessor;
  readonly coil: Accessor;
  readonly value: Accessor;
  /** A timer's microseconds that have not yet made a whole unit. */
  readonly remainder?: Accessor;
  readonly retentive: boolean;
}

export interface InlineOperand extends Accessor {
  /** Which of the declared types the operand turned out to be. */
  readonly type: OperandType;
  readonly shape: Shape;
  /** The number of digits, or the bit within the word. */
  readonly detail: number;
  /** Set when it is a numeric constant. */
  readonly constant?: number;
  /** Set when it is a string constant: its bytes, without the closing 0. */
  readonly text?: Uint8Array;
  /** Set when the instruction before has just stored a valid float here: that value. */
  checked?: Code;
  readonly device?: DeviceSpelling;
  /** See `Place.isRemote`. */
  readonly isRemote?: boolean;
  /** Set for a 'timer' or 'counter'. */
  readonly accumulator?: Accumulator;
  /** Its address. A constant or an expression is put in memory first. */
  address(): Code;
  /** The distance from one element of a block to the next. */
  readonly stride: number;
  /** The element at this address, which the caller has checked. A constant or an expression is the same everywhere. */
  at(address: Code): Accessor;
  /** The first address of its device or label. */
  start(): Code;
  /** The first address past its device or label. */
  end(): Code;
}

export interface SharedFunctions {
  /** A function that is built the first time that `key` is asked for. */
  once(key: unknown, signature: Signature, build: (locals: Locals) => Code): number;
}

export type Ending = 'end' | 'stop' | 'subroutine' | 'interrupt';

/** Control flow, which only the compiler can lay out. */
export interface Flow {
  jump(pointer: InlineOperand): Code;
  call(pointer: InlineOperand, passed: readonly InlineOperand[]): Code;
  leave(ending: Ending): Code;
  startLoop(count: Code): Code;
  endLoop(): Code;
  /** Pops the innermost loop, and hands its remaining count to `keep`. */
  breakLoop(keep: (remaining: Code) => Code): Code;
}

export interface InlineSite<Name extends string = string> {
  readonly operands: Readonly<Record<Name, InlineOperand>>;
  readonly layout: Layout;
  readonly cpu: CpuSettings;
  /** The executing condition, 0 or 1; it may be used any number of times. */
  readonly command: Code;
  /** Whether it stands in an IF or CASE branch, or in a function block that may. */
  readonly conditional: boolean;
  readonly flow: Flow;
  readonly functions: SharedFunctions;
  /** The address of room for the longest string, which keeps nothing from one instruction to the next. */
  readonly textBuffer: number;
  /** One of the declared `stateWords`. */
  state(word: number): Accessor;
  /** The edge memory of a declaration with `edge`. It is cleared when its IF branch is left. */
  edgeMemory(): Accessor;
  temporary(type?: ValueType): Local;
  /** Raises an operation error and skips the rest of the instruction. */
  fail(code: number | Code): Code;
  /** Stores a float that is 0 or normal, as the last thing that the instruction does. The next need not check it. */
  storeChecked(d: InlineOperand, value: Code): Code;
  /** Runs the declaration's `run`. */
  callHost(): Code;
  /** Drives this DY now. The compiler does so by itself after the instruction. */
  refresh(operand: InlineOperand): Code;
}
