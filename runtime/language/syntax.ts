// The one tree that Structured Text, instruction lists and GX Works exports are parsed into.
// Names keep the user's spelling. Whether a name is a label, a device or a constant such as H1F is for the checker
// to say, because a declared label wins: `Head` and `Bed` are valid hexadecimal.
import type { Span } from '../diagnostics';

export const MAX_NESTING = 200;

interface Node {
  readonly span: Span;
}

export interface Name extends Node {
  readonly kind: 'name';
  /** `Start`, `D10Z1`, `K4M0`, `U4\G11`, `@D0`, `P1`, `N0`, `U4`, `K10`, `H1F`, `E100`. */
  readonly text: string;
}

export type Literal =
  | (Node & { readonly kind: 'bool'; readonly value: boolean })
  /** `type` is the upper-case prefix of `INT#5`. `pattern` marks `16#FF`, `8#7` and `2#1`, which may fill the sign bit. */
  | (Node & { readonly kind: 'integer'; readonly value: number; readonly pattern: boolean; readonly type?: string })
  | (Node & { readonly kind: 'real'; readonly value: number; readonly type?: string })
  | (Node & { readonly kind: 'time'; readonly milliseconds: number })
  | (Node & { readonly kind: 'string'; readonly value: string });

export type UnaryOperator = 'NOT' | '-';
export type BinaryOperator =
  'OR' | 'XOR' | 'AND' | '=' | '<>' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | 'MOD' | '**';

export interface Argument extends Node {
  /** Set for `IN := x` and for `Q => y`. */
  readonly name?: string;
  readonly output?: boolean;
  readonly value: Expression;
}

export interface Call extends Node {
  readonly kind: 'call';
  /** An instruction, a function, or a function block instance such as `delays[2]`. */
  readonly callee: Expression;
  readonly args: readonly Argument[];
}

export type Expression =
  | Literal
  | Name
  | Call
  /** Also a bit of a word: `D0.A` and `flags.3` have the members `A` and `3`. */
  | (Node & { readonly kind: 'member'; readonly object: Expression; readonly member: string })
  | (Node & { readonly kind: 'index'; readonly object: Expression; readonly subscripts: readonly Expression[] })
  | (Node & { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Expression })
  /** A chain such as `a OR b OR c` leans left and may be thousands long: walk `left` with a loop. */
  | (Node & {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    });

export interface IfBranch extends Node {
  readonly condition: Expression;
  readonly body: readonly Statement[];
}

export interface CaseBranch extends Node {
  readonly values: readonly { readonly from: Expression; readonly to?: Expression }[];
  readonly body: readonly Statement[];
}

export interface Otherwise {
  readonly otherwise: readonly Statement[];
  /** Absent when no ELSE is written. */
  readonly elseWord?: Node;
}

export type Statement =
  | (Node & { readonly kind: 'assign'; readonly target: Expression; readonly value: Expression })
  | Call
  | (Node & Otherwise & { readonly kind: 'if'; readonly branches: readonly IfBranch[] })
  | (Node &
      Otherwise & {
        readonly kind: 'case';
        readonly selector: Expression;
        readonly branches: readonly CaseBranch[];
      })
  | (Node & {
      readonly kind: 'for';
      readonly variable: Expression;
      readonly from: Expression;
      readonly to: Expression;
      readonly by?: Expression;
      readonly body: readonly Statement[];
    })
  | (Node & { readonly kind: 'while' | 'repeat'; readonly condition: Expression; readonly body: readonly Statement[] })
  | (Node & { readonly kind: 'exit' | 'continue' | 'return' });

export type ListLine =
  /** `mnemonic` is upper case. In operands, `K-5` and `E1.5` are literals and `"AB"` is a string. */
  | (Node & {
      readonly kind: 'instruction';
      readonly mnemonic: string;
      readonly operands: readonly Expression[];
      readonly note?: string;
    })
  /** `P1` or `I0` alone on a line, upper case; or a label that stands for one. */
  | (Node & { readonly kind: 'pointer'; readonly name: string })
  /** The heading above a rung. */
  | (Node & { readonly kind: 'statement'; readonly text: string });

export type TypeName =
  /** An elementary type in its IEC spelling (`INT`, not `Word[Signed]`), a structure or a function block. */
  | (Node & { readonly kind: 'named'; readonly name: string })
  | (Node & { readonly kind: 'string'; readonly length?: Expression })
  | (Node & {
      readonly kind: 'array';
      readonly ranges: readonly { readonly from: Expression; readonly to: Expression }[];
      readonly element: TypeName;
    });

export type Initialiser =
  | Expression
  /** `[1, 2, 3(0)]` */
  | (Node & {
      readonly kind: 'elements';
      readonly elements: readonly { readonly repeat: number; readonly value: Initialiser }[];
    })
  /** `(level := 5, full := TRUE)` */
  | (Node & {
      readonly kind: 'members';
      readonly members: readonly (Node & { readonly name: string; readonly value: Initialiser })[];
    });

export interface Variable extends Node {
  readonly name: string;
  readonly section: 'global' | 'external' | 'local' | 'temporary' | 'input' | 'output' | 'in-out';
  readonly type: TypeName;
  readonly constant?: boolean;
  readonly retain?: boolean;
  readonly device?: Expression;
  /** In place of `device`, for a structure whose members each have their own. */
  readonly memberDevices?: readonly (Node & { readonly name: string; readonly device: Expression })[];
  readonly initial?: Initialiser;
  readonly comment?: string;
}

export type TypeDeclaration =
  | (Node & { readonly kind: 'structure'; readonly name: string; readonly members: readonly Variable[] })
  | (Node & { readonly kind: 'alias'; readonly name: string; readonly type: TypeName });

export interface Routine extends Node {
  readonly kind: 'function' | 'function-block';
  readonly name: string;
  readonly returns?: TypeName;
  readonly variables: readonly Variable[];
  readonly body: readonly Statement[];
}

export type Body =
  | { readonly language: 'st'; readonly statements: readonly Statement[] }
  | { readonly language: 'list'; readonly lines: readonly ListLine[] };

/** One parsed file. A label table is a unit with variables only. */
export interface SourceUnit {
  readonly file: string;
  readonly types: readonly TypeDeclaration[];
  readonly routines: readonly Routine[];
  /** Globals, and the labels local to this file's program. */
  readonly variables: readonly Variable[];
  readonly body?: Body;
}

/** The form in which names are compared. */
export function foldName(name: string): string {
  return name.normalize('NFKC').toUpperCase();
}
