// What the API says of programs and devices. The page loads this file too, so it imports only types.
import type { RoutineEntry } from '../sources/types';

export type ExecutionType = 'scan' | 'initial' | 'low-speed' | 'standby' | 'fixed' | 'interrupt';

export interface ProgramEntry {
  readonly name: string;
  readonly language: 'st' | 'list';
  readonly file: string;
  /** As the project file says. */
  readonly run: ExecutionType;
  readonly everyUs?: number;
  readonly pointer?: number;
}

export interface Outline {
  readonly programs: readonly ProgramEntry[];
  readonly routines: readonly RoutineEntry[];
}

export interface ProgramActivity {
  readonly name: string;
  /** PSCAN, PSTOP and their kin change it, and an initial program that has run is on standby. */
  readonly state: ExecutionType | 'turning-off';
  /** The CPU is in RUN, and the program is not on standby. */
  readonly scanned: boolean;
}

/** A subscript or a device number that only the running program knows: `offset` plus each value times its factor. */
export interface Sum {
  readonly offset: number;
  readonly terms: readonly (readonly [name: string, factor: number])[];
  readonly radix?: 16;
}

/** Joined, with each sum worked out, it is the name of a device or label. */
export type NamePattern = readonly (string | Sum)[];

export interface SourcePiece {
  readonly text: string;
  readonly kind?: 'keyword' | 'comment' | 'literal' | 'call';
  /** What it stands for. */
  readonly name?: NamePattern;
  readonly isBit?: true;
}

export interface LineValue {
  /** As the line calls it. */
  readonly shown: NamePattern;
  readonly name: NamePattern;
}

export interface SourceLine {
  readonly pieces: readonly SourcePiece[];
  readonly values: readonly LineValue[];
}

/** A program or a routine. The values in a function block are those of one instance, by default the first. */
export interface ListingSubject {
  readonly program?: string;
  readonly routine?: string;
  readonly instance?: string;
}

export interface Listing {
  readonly file: string;
  readonly firstLine: number;
  readonly lastLine: number;
  readonly instances: readonly string[];
  readonly instance?: string;
  /** The number of the first of `lines`. */
  readonly from: number;
  readonly lines: readonly SourceLine[];
}

export interface Use extends ListingSubject {
  readonly access: 'write' | 'read';
  /** It depends on an index, a subscript or a count that only the running program knows. */
  readonly may: boolean;
  /** The program that runs it, also when it stands in a routine. */
  readonly program: string;
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

/** What writes or reads a device and is no program. */
export interface OutsideUse {
  readonly access: 'write' | 'read';
  readonly kind: 'pin' | 'module' | 'auto-refresh' | 'schedule' | 'plant' | 'cpu';
  readonly text: string;
}

export interface DeviceView {
  /** The other names for the same memory. */
  readonly aliases: readonly string[];
  /** For a timer or counter: its contact, coil and value. For a local device: each program's copy. */
  readonly parts: readonly string[];
  readonly outside: readonly OutsideUse[];
  /** The writers first. Only the first so many of each kind are given. */
  readonly uses: readonly Use[];
  readonly writers: number;
  readonly readers: number;
}

export interface Explanation {
  /** Null when the gateway knows of nothing but the programs' logic. */
  readonly cause: 'forced' | 'not-running' | 'module-lost' | 'pulse' | 'no-writer' | 'not-scanned' | 'unwired' | null;
  readonly text: string | null;
}
