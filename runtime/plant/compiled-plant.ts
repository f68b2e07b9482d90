// A plant model as the scan thread gets it. Plain data and a module, so that it can cross threads.
import type { CompiledProject, Label } from '../compiler/compiled';
import type { Span } from '../diagnostics';
import type { Layout } from '../memory/layout';
import type { Location } from '../memory/location';

/** The model always moves on by this much, as many times as a cycle needs. */
export const PLANT_STEP_US = 1000;

/** The fault of a step that does not end, whose site is the program. Every other fault is an operation error. */
export const ENDLESS_LOOP = 1;

/** Indexes of the 32-bit words at the start of `Layout.plantData`. */
export const PlantWord = { fault: 0, faultSite: 1, count: 2 } as const;

/** An X, a Y or a word of buffer memory that the plant uses. */
export interface Terminal {
  /** Such as `X2` or `U2\G11`. */
  readonly name: string;
  /** Where the plant's own copy lies. */
  readonly copy: number;
  /** Where the controller's lies. */
  readonly address: number;
  /** The X or Y number, or the word of buffer memory that the field's value passes through. */
  readonly number: number;
  /** For a word: an index into `Layout.modules`. */
  readonly module: number;
  readonly device: 'X' | 'Y' | 'G';
}

export interface CompiledPlant {
  readonly compiled: CompiledProject;
  /** The plant's own, which are named `plant.NAME` from outside. */
  readonly labels: readonly Label[];
  readonly sensed: readonly Terminal[];
  readonly driven: readonly Terminal[];
  /** The address of one byte for each of `driven`: 1 while an outside write has taken it from the plant. */
  readonly taken: number;
  /** The address of REAL_TIME. */
  readonly realTime: number;
  /** For each program, the loops that may be the one that did not end. */
  readonly loops: readonly (readonly Span[])[];
  /** Tells whether a reload has changed it. */
  readonly fingerprint: number;
}

export function isPlantPoint({ address }: Location, { plantData }: Layout): boolean {
  return address >= plantData.address;
}
