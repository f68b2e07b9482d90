// What the compiler takes and gives. The result is plain data and a module, so it can cross threads.
import type { Span } from '../diagnostics';
import type { Expression, SourceUnit } from '../language/syntax';
import type { Area, Layout } from '../memory/layout';
import type { Location } from '../memory/location';
import type { CpuSettings, Execution } from '../settings';
import type { BodyOwner } from './check/body-state';
import type { Value } from './ir';
import type { Probes } from './probes';

export interface ProgramSource {
  readonly name: string;
  readonly execution: Execution;
  readonly unit: SourceUnit;
  /** Tables of labels local to this program. */
  readonly labels?: readonly SourceUnit[];
}

/** What each X or Y number is wired to; a number that is absent is wired to nothing. */
export type Wiring = Readonly<Record<'X' | 'Y', ReadonlyMap<number, 'pin' | 'bus' | 'local'>>>;

export interface CompileInput {
  readonly cpu: CpuSettings;
  readonly layout: Layout;
  readonly programs: readonly ProgramSource[];
  /** Label tables and files of declarations, seen by every program. */
  readonly labels: readonly SourceUnit[];
  /** Left out when a program is checked with no project. */
  readonly wiring?: Wiring;
  /** Makes a coverage build. */
  readonly hasProbes?: boolean;
  /** For tests that compare optimised code with plain code. 'scalar' is what a processor without vectors gets. */
  readonly optimisation?: 'none' | 'scalar';
  /** Sees each expression of a program or routine once it is checked, and gives the value to go on with. */
  readonly observe?: (expression: Expression, value: Value, owner: BodyOwner) => Value;
}

export interface Label extends Location {
  readonly name: string;
  /** The program that it is local to. */
  readonly program?: string;
  readonly constant: boolean;
  readonly comment?: string;
  /** On an R, so it moves with the block that RSET chooses. */
  readonly windowed?: boolean;
  /** For a structure that is spread over devices: where each member lies, by folded name. */
  readonly members?: ReadonlyMap<string, Label>;
}

/** An instruction or statement that can raise an error. */
export interface Site extends Span {
  readonly program: string;
  /** The mnemonic, or the kind of statement. */
  readonly what: string;
}

/** A piece of program data. An online change carries it over to the piece with the same identity. */
export interface Stored {
  readonly identity: string;
  readonly address: number;
  readonly bytes: number;
  /** An edge memory that has no forerunner starts so that it cannot fire at once: a rising one at 1, a falling one at 0. */
  readonly kind: 'label' | 'retained-label' | 'local-devices' | 'rising-edge' | 'falling-edge' | 'state';
  /** The text that decides an edge, such as its whole rung. The edge is carried over only while this stays. */
  readonly code?: string;
}

/** All that the scan thread has to do to the program data in an online change. */
export interface CarryPlan {
  /** What an earlier run stored for retained labels that these programs are the first to have. */
  readonly recalled?: CompiledProject['initialData'];
  /** Triples of the old address, the new address and the length. */
  readonly copies: Int32Array;
  /** Pairs of old address and length: the state of the instructions that stay. */
  readonly keptStates: Int32Array;
  /** Pairs of the address and the first value of each edge memory that has no forerunner. */
  readonly newEdges: Int32Array;
  /** The devices that a label was on already, so that they take no initial value. */
  readonly labelledDevices: Int32Array;
  /** For each old site, the new one, or -1. */
  readonly sites: Int32Array;
}

export interface CompiledProgram {
  readonly name: string;
  readonly execution: Execution;
  /** Room for this program's copy of `cpu.local`, the ranges end to end. */
  readonly localDevices: number;
  /** A CHK bars it from running at low speed. */
  readonly hasCheck: boolean;
}

export interface CompiledProject {
  readonly module: WebAssembly.Module;
  readonly layout: Layout;
  readonly programs: readonly CompiledProgram[];
  /** Each `In` label in a list, and the program that holds it. */
  readonly interrupts: readonly { readonly pointer: number; readonly program: number }[];
  readonly labels: readonly Label[];
  readonly sites: readonly Site[];
  /** Tells these sites from those of another compile. */
  readonly sitesFingerprint: number;
  readonly stored: readonly Stored[];
  /** Constants, and the initial values of labels. */
  readonly initialData: readonly { readonly address: number; readonly bytes: Uint8Array }[];
  /** The parts of `layout.programData` in use. */
  readonly data: readonly Area[];
  /** Functions' variables and intermediate values, which an interrupt saves and restores. */
  readonly scratch: Area;
  /** The keys of the instructions that the module imports. */
  readonly imports: readonly string[];
  /** What `@` may reach, as word addresses in rising order. */
  readonly wordAreas: { readonly starts: Int32Array; readonly ends: Int32Array };
  /** The bit devices and labels that the programs write, by name. */
  readonly coils: readonly string[];
  /** Only in a coverage build. */
  readonly probes?: Probes;
  /** From the project that it is to replace. Without it, the thread that makes the swap works it out. */
  readonly carry?: CarryPlan;
}
