// Merges what the probes of many builds have seen.
import { resolve } from 'node:path';
import type { Probe, ProbeKind, Probes } from '../../../runtime/compiler/probes';

export interface Count {
  readonly exercised: number;
  readonly total: number;
  /** Rounded down to a tenth, so that 100 means all. It is 100 when there is nothing to exercise. */
  readonly percent: number;
}

/** Something that no case made happen. */
export interface Gap {
  readonly line: number;
  readonly column: number;
  readonly kind: ProbeKind;
  readonly message: string;
  /** How many more gaps lie inside this one, and so are not listed. */
  readonly inside: number;
}

export interface FileCoverage extends Count {
  readonly file: string;
  readonly gaps: readonly Gap[];
}

export interface CoverageReport extends Count {
  readonly files: readonly FileCoverage[];
}

const MESSAGES: Readonly<Record<ProbeKind, (subject: string) => string>> = {
  rung: (subject) => `the rung that begins ${subject} never ran`,
  'output-on': (subject) => `${subject} was never energised`,
  'output-off': (subject) => `${subject} was never off`,
  'parallel-branch': (subject) => `the parallel branch ${subject} never carried the power`,
  program: (subject) => `the program ${subject} never ran`,
  routine: (subject) => `${subject} was never called`,
  arm: (subject) => `${subject} was never entered`,
  loop: (subject) => `the body of ${subject} was never entered`,
  assignment: (subject) => `the assignment to ${subject} was never true`,
  condition: (subject) => `the condition of ${subject} was never true`,
};

/** One place in the source, however many builds have a probe there. */
interface Item {
  readonly probe: Probe;
  readonly within: Item | undefined;
  isReached: boolean;
}

function count(exercised: number, total: number): Count {
  return { exercised, total, percent: total === 0 ? 100 : Math.floor((1000 * exercised) / total) / 10 };
}

function gapsAmong(items: readonly Item[]): Gap[] {
  const inside = new Map<Item, number>();
  for (let item of items.filter(({ isReached }) => !isReached)) {
    while (item.within && !item.within.isReached) item = item.within;
    inside.set(item, (inside.get(item) ?? -1) + 1);
  }
  return [...inside]
    .map(([{ probe }, hidden]) => {
      const { kind, span, subject } = probe;
      return { line: span.line, column: span.column, kind, message: MESSAGES[kind](subject), inside: hidden };
    })
    .sort((one, other) => one.line - other.line || one.column - other.column);
}

/** Give it as `LoadOptions.coverage` to every load whose programs are to be counted. */
export class Coverage {
  /** By absolute path, since two scenario files may reach one program by different ways. */
  private readonly files = new Map<string, { readonly file: string; readonly items: Map<string, Item> }>();
  private readonly builds: { readonly items: readonly Item[]; readonly reached: Uint8Array }[] = [];

  add({ all, reached }: Probes): void {
    this.builds.push({ items: all.map((probe) => this.itemOf(probe)), reached });
  }

  report(): CoverageReport {
    for (const { items, reached } of this.builds) items.forEach((item, at) => (item.isReached ||= reached[at] === 1));
    const files = [...this.files.values()].map(({ file, items }) => {
      const all = [...items.values()];
      return { file, ...count(all.filter(({ isReached }) => isReached).length, all.length), gaps: gapsAmong(all) };
    });
    const sum = (key: 'exercised' | 'total'): number => files.reduce((sum, file) => sum + file[key], 0);
    return { ...count(sum('exercised'), sum('total')), files };
  }

  private itemOf(probe: Probe): Item {
    const { file, line, column } = probe.span;
    const path = resolve(file);
    const known = this.files.get(path) ?? { file, items: new Map<string, Item>() };
    this.files.set(path, known);
    const key = `${line}:${column} ${probe.kind} ${probe.subject}`;
    const item = known.items.get(key) ?? { probe, within: probe.within && this.itemOf(probe.within), isReached: false };
    known.items.set(key, item);
    return item;
  }
}
