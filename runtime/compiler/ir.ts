// The checked program: every name resolved, every value typed. The emitter reads only this.
import type { Span } from '../diagnostics';
import type { Form } from '../instructions/catalog';
import type { OperandSpec, OperandType } from '../instructions/declaration';
import type { BinaryOperator, UnaryOperator } from '../language/syntax';
import type { DataType, Scalar } from '../memory/data-types';
import type { DeviceReference, IndexRegister } from '../memory/device-syntax';
import type { Shape } from '../memory/location';
import type { Execution } from '../settings';
import type { Emitter } from './emit/emitter';
import type { Probe } from './probes';
import type { Code } from './wasm/code';

/** What a place's addresses are relative to. */
export type Origin =
  | { readonly kind: 'fixed'; readonly faultAddress?: number }
  /** The function block instance that is running. */
  | { readonly kind: 'instance' }
  | { readonly kind: 'file-block' }
  | { readonly kind: 'indirect'; readonly pointer: Place }
  /** `U0Z0\G5`: the module is known only at run time. */
  | { readonly kind: 'module'; readonly unit: number; readonly index: IndexRegister }
  /** Reaching it is always this operation error. */
  | { readonly kind: 'failing'; readonly code: number };

export interface Subscript {
  readonly value: Value;
  readonly from: number;
  readonly count: number;
  readonly stride: number;
}

export interface Place {
  readonly type: DataType;
  readonly shape: Shape;
  /** The number of digits, or the bit within the word. */
  readonly detail: number;
  readonly origin: Origin;
  readonly address: number;
  /** The device or array that holds it. An index register cannot leave these bounds, nor can a block. */
  readonly start: number;
  readonly end: number;
  /** `stride` is the bytes from one point of the device to the next. */
  readonly index?: IndexRegister & { readonly stride: number };
  readonly subscripts: readonly Subscript[];
  /** How many of the subscripts move `end` too: those above the innermost structure. */
  readonly outerSubscripts: number;
  /** The device, as written or as a label's assignment. */
  readonly reference?: DeviceReference;
  /** A device with no label has no type of its own: D0 is as much a WORD as an INT. */
  readonly untyped?: boolean;
  readonly readOnly?: boolean;
  /** For a member of a TIMER or COUNTER label: the whole label. */
  readonly partOf?: Place;
  /** For a structure that is spread over devices: where each member lies, by folded name. */
  readonly members?: ReadonlyMap<string, Place>;
  /** It only names a device of another CPU, so this memory is not touched. */
  readonly isRemote?: boolean;
}

interface Adaptable {
  /** For the result of a standard function whose type is open: the same call made in that type, if it can be. */
  readonly adapt?: (type: DataType) => Value | undefined;
}

export interface Constant extends Adaptable {
  readonly kind: 'constant';
  readonly type: { readonly kind: Scalar };
  readonly value: number;
  /** A bare number, which takes the type that it meets. */
  readonly untyped?: boolean;
  /** Written in hexadecimal, octal or binary, so it may fill the sign bit. */
  readonly pattern?: boolean;
}

export interface Load {
  readonly kind: 'load';
  readonly type: DataType;
  readonly place: Place;
  /** Set for a string constant. */
  readonly text?: string;
}

export interface Binary {
  readonly kind: 'binary';
  readonly type: DataType;
  readonly operator: BinaryOperator;
  /** Both sides have the same type. */
  readonly left: Value;
  readonly right: Value;
}

/** A step of a standard function, which brings its own code. */
export interface Intrinsic extends Adaptable {
  readonly kind: 'intrinsic';
  readonly type: { readonly kind: Scalar };
  readonly operands: readonly Value[];
  /** The destination of an `_E` form. */
  readonly writes?: Place;
  /** Computed from devices alone, so neither signed nor unsigned. */
  readonly signless?: boolean;
  /**
   * Set on the steps that cannot fail and that loops know how to speed up: a conversion between whole numbers, the ABS
   * of one, and a choice whose operands are a BOOL, the value when it is off and the value when it is on.
   */
  readonly meaning?: 'resize' | 'abs' | 'pick';
  readonly emit: (emitter: Emitter) => Code;
}

export type Value =
  | Intrinsic
  | Constant
  | Load
  | Binary
  | { readonly kind: 'unary'; readonly type: DataType; readonly operator: UnaryOperator; readonly operand: Value }
  /** To a float, a type that holds every value of the operand, or the other signedness of the same size. */
  | { readonly kind: 'convert'; readonly type: DataType; readonly operand: Value; readonly implicit?: boolean }
  /** An instruction in ST; the value is its ENO. */
  | { readonly kind: 'instruction'; readonly type: DataType; readonly enable: Value; readonly call: InstructionCall }
  /** Runs the statements, then gives the value. */
  | {
      readonly kind: 'after';
      readonly type: DataType;
      readonly statements: readonly Statement[];
      readonly value: Value;
      /** Bits that may be stored from any bit onwards, whatever the size of the array there. */
      readonly runOfBits?: boolean;
      /** The statements only put scalars in scratch places, which nothing but the value reads. */
      readonly isHeld?: boolean;
    };

export interface AccumulatorPlaces {
  readonly contact: Place;
  readonly coil: Place;
  readonly value: Place;
  readonly remainder?: Place;
  readonly retentive: boolean;
}

export interface PointerName {
  /** `P5`, or a folded label. */
  readonly name: string;
  readonly index?: IndexRegister;
}

export interface BoundOperand {
  readonly spec: OperandSpec;
  readonly type: OperandType;
  readonly value: Value;
  readonly span: Span;
  readonly accumulator?: AccumulatorPlaces;
  readonly pointer?: PointerName;
}

export interface InstructionCall {
  readonly form: Form;
  readonly span: Span;
  /** In the declaration's order. */
  readonly operands: Readonly<Record<string, BoundOperand>>;
  /** The last command of a P form. */
  readonly trigger?: Place;
  readonly edge?: Place;
  readonly state?: Place;
  /** A bit that is on while the innermost master control around it is off. */
  readonly blockedBy?: Place;
  /** For MC: the bit that it writes for the instructions after it. */
  readonly blocks?: Place;
  readonly conditional: boolean;
}

/** Something that must be let go of when the code around it stops running. */
export type Holder =
  | { readonly kind: 'instruction'; readonly call: InstructionCall }
  | {
      readonly kind: 'instances';
      readonly block: CheckedRoutine;
      readonly instance: Place;
      readonly loopDepth: number;
    };

/** The edge memories and state of a stretch of code, which lie end to end. */
export interface Remembered {
  readonly first: Place;
  readonly bytes: number;
  readonly holders: readonly Holder[];
  /** The number of loops around the stretch. */
  readonly loopDepth: number;
}

export interface Branch {
  readonly body: readonly Statement[];
  readonly remembered: Remembered;
}

export type Choice =
  | { readonly kind: 'if'; readonly conditions: readonly Value[] }
  | {
      readonly kind: 'case';
      readonly selector: Value;
      readonly values: readonly (readonly { readonly from: number; readonly to: number }[])[];
    };

export interface Assignment {
  readonly target: Place;
  readonly value: Value;
}

export type Action =
  | ({ readonly kind: 'assign'; readonly blockedBy?: Place } & Assignment)
  | { readonly kind: 'evaluate'; readonly value: Value }
  /** Puts back a variable's initial value: a copy of `template`, or zeros. */
  | { readonly kind: 'reset'; readonly target: Place; readonly bytes: number; readonly template?: number }
  /** Every input is evaluated before `before` runs and before any is stored, as an input may call the same function. */
  | {
      readonly kind: 'invoke';
      readonly routine: CheckedRoutine;
      readonly instance?: Place;
      readonly before: readonly Statement[];
      readonly inputs: readonly Assignment[];
      readonly outputs: readonly Assignment[];
    }
  /** The last branch is ELSE. `lastTaken` is set when a branch has something to forget. */
  | {
      readonly kind: 'choose';
      readonly choice: Choice;
      readonly branches: readonly Branch[];
      readonly lastTaken?: Place;
    }
  | {
      readonly kind: 'for';
      readonly variable: Place;
      readonly from: Value;
      readonly to: Value;
      readonly by: Value;
      readonly body: readonly Statement[];
    }
  | { readonly kind: 'while' | 'repeat'; readonly condition: Value; readonly body: readonly Statement[] }
  | { readonly kind: 'probe'; readonly probe: Probe }
  | { readonly kind: 'exit' | 'continue' | 'return' };

/** `weight` is about the number of instructions, nested ones included; the emitter splits functions by it. */
export type Statement = Action & { readonly span: Span; readonly weight: number };

/** Results are numbered: the blocks of a rung from 0, and the branches that MPS saved from `FIRST_SAVED_RESULT`. */
export const FIRST_SAVED_RESULT = 32;
export const RESULT_COUNT = FIRST_SAVED_RESULT + 16;

/** CHKST, whose condition is `result`, and the CHK that follows it. */
export interface FaultCheck {
  readonly kind: 'fault-check';
  readonly result: number;
  readonly call: InstructionCall;
  /** Each contact's place in the rung, from 1, and the number of its X. */
  readonly contacts: readonly { readonly number: number; readonly input: number }[];
  /** The rungs between CHKCIR and CHKEND. */
  readonly pattern?: readonly RungStep[];
}

export type RungAction =
  | FaultCheck
  /** Stands for an instruction that breaks the rules of CHK, and raises its error. */
  | { readonly kind: 'breach'; readonly code: number; readonly span: Span; readonly what: string }
  | { readonly kind: 'contact' | 'output'; readonly result: number; readonly call: InstructionCall }
  | { readonly kind: 'unconditional'; readonly call: InstructionCall }
  /** Joins `result + 1` into `result`. */
  | { readonly kind: 'and' | 'or'; readonly result: number }
  | { readonly kind: 'copy'; readonly from: number; readonly result: number }
  | { readonly kind: 'pointer'; readonly name: string; readonly span: Span };

/** Reached when the power gets through all of `results`: to the step, through its contact, or to its output or not. */
export interface StepProbe {
  readonly probe: Probe;
  readonly on: 'power' | 'contact' | 'output-on' | 'output-off';
  readonly results: readonly number[];
}

/** `blocks` and `saved` count the results that are in use before the step; none are between rungs. */
export type RungStep = RungAction & {
  readonly blocks: number;
  readonly saved: number;
  readonly probes?: readonly StepProbe[];
};

export interface CheckedRoutine {
  readonly name: string;
  /** These are filled in once every routine's interface is known, since bodies may refer to each other. */
  body: readonly Statement[];
  remembered?: Remembered;
  /** In a standard block: the first statement only returns when the rest would change nothing. */
  opensWithRestTest?: boolean;
}

export interface CheckedProgram {
  readonly name: string;
  readonly execution: Execution;
  readonly body:
    | { readonly language: 'st'; readonly statements: readonly Statement[] }
    | { readonly language: 'list'; readonly steps: readonly RungStep[]; readonly end: Span };
  readonly remembered: Remembered;
  readonly localDevices: number;
}

export interface CheckedProject {
  readonly programs: readonly CheckedProgram[];
  /** Every instruction in programs and routines. */
  readonly calls: readonly InstructionCall[];
  readonly probes: readonly Probe[];
  /** The program that holds each pointer that all programs can call. */
  readonly commonPointers: ReadonlyMap<string, number>;
}
