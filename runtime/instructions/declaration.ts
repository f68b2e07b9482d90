// Each instruction is declared once. The checker, the compiler, `rungate instructions` and the docs read this.
import type { InlineSite } from '../compiler/inline';
import type { Code } from '../compiler/wasm/code';
import type { DeviceSpelling } from '../memory/device-syntax';
import type { Cpu } from './cpu';
import type { Operand } from './operand';

export type OperandType =
  | 'bit'
  | 'int'
  | 'dint'
  | 'real'
  | 'lreal'
  | 'string'
  /** Any device or label, bit or word. */
  | 'any'
  /** A timer or counter, by any of its names. `run` sees its current value. */
  | 'timer'
  | 'counter'
  /** `P0`, `N0`, `U4` or `J1`, seen as a number. A unit may also be a 16-bit value. */
  | 'pointer'
  | 'nesting'
  | 'unit'
  | 'network';

export interface OperandOptions {
  /** The fixed number of elements that the instruction touches; 1 unless given. More than 1 needs a device or label. */
  readonly length?: number;
  /** The head of a run whose length is known only when the instruction runs. It needs a device or label. */
  readonly block?: boolean;
  /** For a block of as many elements as another operand says: its name. DX, DY and buffer memory follow that count. */
  readonly countedBy?: string;
  /** Lets a constant or expression stand for a block all the same; see `Operand.isConstant`. */
  readonly constant?: boolean;
  /**
   * Whether `K4M0` may stand here. By default it may for a single 'int' or 'dint', and not for a block.
   * With 'once', one group of digits stands for the whole `length`.
   */
  readonly digits?: boolean | 'once';
  /** The only devices that may stand here, as written or through a label. */
  readonly devices?: readonly DeviceSpelling[];
  /** A device here only names one of another CPU. A STRING is this CPU's, and holds such a name. */
  readonly remote?: boolean;
  /** Other types that may stand here, tried in order when the operand is not of the main type. */
  readonly or?: readonly OperandType[];
}

export interface OperandSpec extends OperandOptions {
  readonly type: OperandType;
  readonly access: 'read' | 'write' | 'modify';
}

export const reads = (type: OperandType, options?: OperandOptions): OperandSpec => ({
  type,
  access: 'read',
  ...options,
});
export const writes = (type: OperandType, options?: OperandOptions): OperandSpec => ({
  type,
  access: 'write',
  ...options,
});
export const modifies = (type: OperandType, options?: OperandOptions): OperandSpec => ({
  type,
  access: 'modify',
  ...options,
});

/** The running call of an instruction that is written in TypeScript. */
export interface Invocation {
  /** The executing condition. Always true unless the timing is 'every-scan'. */
  readonly command: boolean;
  /** This call site's own `stateWords`, all 0 at power-on. */
  readonly state: Operand;
  /** An index into `CompiledProject.sites`. */
  readonly site: number;
}

/** What the checker knows of an operand. */
export interface KnownOperand {
  readonly constant?: number;
  readonly text?: string;
  /** Set for a device with no index. */
  readonly device?: DeviceSpelling;
  readonly number?: number;
}

export type Structure =
  'and-block' | 'or-block' | 'push' | 'read' | 'pop' | 'master-control' | 'master-reset' | 'loop' | 'end' | 'nothing';

export interface Declaration<Name extends string = string> {
  /** The list spelling. Two declarations may share it when they differ in the number or the types of their operands. */
  readonly name: string;
  /** The ST spellings. By default the list spelling with `_` for `.`, where that is an identifier; [] for none. */
  readonly st?: readonly string[];
  /** False for a form that only ST has. */
  readonly list?: boolean;
  /** Its section of the manual, such as '6.4.5'. */
  readonly section: string;
  /** One sentence of our own for the reference page. */
  readonly summary: string;
  /** In ST order, after the executing condition. */
  readonly operands: Readonly<Record<Name, OperandSpec>>;
  /** Where lists have another order. */
  readonly listOrder?: readonly NoInfer<Name>[];
  /** Adds the form that runs on the rising edge. Unless spelt out, `MOV` gives `MOVP` and `S.X` gives `SP.X`. */
  readonly pulse?: boolean | { readonly name: string; readonly st?: readonly string[] };
  /**
   * 'while-on' (the default) and 'rising' run only then. 'every-scan' also runs with its command off.
   * 'always' has no executing condition in a list, and master control does not affect it.
   */
  readonly timing?: 'while-on' | 'rising' | 'every-scan' | 'always';
  /**
   * Makes it a contact, whose result is joined to the rung: `emit` gives 0 or 1, and `run` returns 0, 1 or an error.
   * A 'filter' takes the result so far as its command, and gives the new one.
   */
  readonly contact?: 'load' | 'and' | 'or' | 'filter';
  /** In a list it needs no condition, and has one only when a contact or an open branch comes right before it. */
  readonly standsAlone?: boolean;
  /** Every operation error that its page lists. */
  readonly errors: readonly number[];
  /** Words of memory for each place where it is written. They are cleared when its IF branch is left. */
  readonly stateWords?: number;
  /** Gives `emit` an edge memory. A new 'rising' one starts at 1 after an online change, so that it does not fire. */
  readonly edge?: 'rising' | 'falling';
  /** For the instructions that give a rung or a program its shape, which the checker lays out itself. */
  readonly structure?: Structure;
  /** It makes a program run with every executing condition off, which all programs must then be compiled to allow. */
  readonly turnsCoilsOff?: boolean;
  /** The hardware for want of which it is refused. */
  readonly needs?: string;

  /**
   * Does the work in TypeScript, without allocating. Returns OK, or an error code having written nothing. One that takes
   * only `operands` is also run on a scratch memory before RUN, so it may keep no state of its own.
   */
  run?(operands: Readonly<Record<Name, Operand>>, cpu: Cpu, call: Invocation): number;
  /** True when `run` would do nothing this time, which spares reading its operands. */
  isSettled?(cpu: Cpu, call: Invocation): boolean;
  /** Does the work inline. Where both are given, this one decides, and may hand over with `site.callHost()`. */
  emit?(operands: InlineSite<Name>['operands'], site: InlineSite<Name>): Code;
  /** Lets go of what `state` holds, such as a pulse channel: its IF branch was left, or its program stopped. */
  release?(state: Operand, cpu: Cpu): void;
  /** The error that these constants are sure to raise, or OK; the checker warns of it. */
  predict?(operands: Readonly<Record<Name, KnownOperand>>, layout: Cpu['memory']['layout']): number;
}

export function instruction<Name extends string>(declaration: Declaration<Name>): Declaration {
  return declaration as unknown as Declaration;
}

/** The LD, AND and OR forms of one test. `suffix` is `=` or `D<>`; `stSuffix` is `_EQ` or `D_NE`. */
export function contacts<Name extends string>(
  suffix: string,
  stSuffix: string | undefined,
  declaration: Omit<Declaration<Name>, 'name' | 'st' | 'contact'>,
): Declaration[] {
  return (['load', 'and', 'or'] as const).map((contact) => {
    const prefix = contact === 'load' ? 'LD' : contact.toUpperCase();
    const st = stSuffix === undefined ? [] : [prefix + stSuffix];
    return instruction({ ...declaration, name: prefix + suffix, st, contact });
  });
}
