import type { DiagnosticCode, Diagnostics, Span } from '../../diagnostics';
import type { DataType, StructType } from '../../memory/data-types';
import type { CompileInput, Label, Stored } from '../compiled';
import type { CheckedRoutine, InstructionCall, Place, Value } from '../ir';
import type { Probe } from '../probes';
import type { Storage } from '../storage';
import type { BodyState } from './body-state';
import type { Scope } from './scope';

export type Entry =
  { readonly kind: 'value'; readonly value: Value } | { readonly kind: 'pointer'; readonly name: string };

export interface Parameter {
  readonly name: string;
  readonly section: 'input' | 'output' | 'in-out';
  readonly place: Place;
}

export interface UserFunction {
  readonly routine: CheckedRoutine;
  readonly parameters: readonly Parameter[];
  /** All of its variables, and the address of their initial values. */
  readonly frame: { readonly target: Place; readonly bytes: number; readonly template?: number };
  readonly result?: Place;
}

export interface UserBlock {
  readonly routine: CheckedRoutine;
  /** The edge memories and state in each instance, with addresses relative to it. */
  readonly hidden: Stored[];
  /** The members of a standard block that are edge memories. */
  readonly edges?: readonly string[];
  readonly fallingEdges?: readonly string[];
}

/** What the checks of one project share. */
export interface Project {
  readonly input: CompileInput;
  readonly diagnostics: Diagnostics;
  readonly storage: Storage;
  readonly probes: Probe[];
  readonly globals: Scope<Entry>;
  readonly types: Scope<DataType>;
  readonly functions: Scope<UserFunction>;
  readonly blocks: Map<StructType, UserBlock>;
  /** Those that are in use, by name. */
  readonly standardBlocks: Map<string, StructType>;
  /** The initial bytes of each structure and function block that has any but zeros. */
  readonly defaults: Map<StructType, Uint8Array>;
  readonly labels: (Label & { readonly retain: boolean })[];
  readonly calls: InstructionCall[];
  /** The routines that each routine calls, and where. */
  readonly callees: Map<CheckedRoutine, Map<CheckedRoutine, Span>>;
  /** Checks of routines' bodies, which wait until every declaration is known. */
  readonly pending: (() => void)[];
}

export interface Context {
  readonly project: Project;
  readonly scope: Scope<Entry>;
  /** Absent in a declaration, where only constants make sense. */
  readonly body?: BodyState;
}

export interface BodyContext extends Context {
  readonly body: BodyState;
}

/** Reports an error, and gives the "no result" that callers pass up without reporting it again. */
export function refuse(context: Context, code: DiagnosticCode, span: Span, message: string): undefined {
  context.project.diagnostics.error(code, span, message);
  return undefined;
}

export function allDefined<Item>(items: readonly (Item | undefined)[]): items is readonly Item[] {
  return !items.includes(undefined);
}
