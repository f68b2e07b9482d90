import { inflateRawSync } from 'node:zlib';
import { z } from 'zod';
import type { Stored } from '../../runtime/compiler/compiled';
import { IO_POINTS } from '../../runtime/memory/slot-set';
import { MAX_CHANNELS } from '../../runtime/pulse/channel-table';
import { beginsStep, type RecordedEvent } from '../../runtime/recording/events';
import { BREAKS, type StartState } from '../../runtime/recording/link';
import type { FormerLabel } from '../../runtime/scan/carry-plan';
import { MASK_WORDS } from '../../runtime/scan/interrupts';
import { CALENDAR_FIELDS } from '../../runtime/scan/ports';
import { MODES, STOP_CAUSES } from '../../runtime/scan/status';
import type { ProjectSettings } from '../project/project-settings';
import { BadRecording, sealedLines } from './batches';
import { BadLine, parseEvents, parseField, wiringOf } from './lines';
import { AddressNames } from './names';
import { MEMORY_LINE_BYTES } from './source';

/** All that a stretch starts from. */
export interface Start {
  readonly state: StartState & { readonly clockUs: number };
  readonly stored: readonly Stored[];
  readonly labels: readonly (FormerLabel & { readonly end: number; readonly constant: boolean })[];
  /** What is not listed is 0. */
  readonly memory: readonly { readonly address: number; readonly bytes: Uint8Array }[];
}

export type GapCause = (typeof BREAKS)[number] | 'connection';

export type Entry =
  | { readonly is: 'project'; readonly name: string; readonly started: string }
  | { readonly is: 'start'; readonly start: Start }
  /** The event that begins it, then those that belong to it. */
  | { readonly is: 'step'; readonly events: readonly RecordedEvent[] }
  | { readonly is: 'edge'; readonly x: number; readonly level: number; readonly clockUs: number }
  | { readonly is: 'gap'; readonly cause: GapCause }
  | { readonly is: 'edges-lost' | 'end' };

const int = z.number().int();
const ints = z.array(int);
const address = int.min(0);
const RUNS = ['scan', 'initial', 'standby', 'low-speed', 'fixed', 'interrupt'] as const;
const programState = z.enum([...RUNS, 'turning-off']);

const PROJECT = z.object({ name: z.string(), started: z.string(), wiring: z.string() });
const STORED = z.array(
  z.object({
    identity: z.string(),
    address,
    bytes: address,
    kind: z.enum(['label', 'retained-label', 'local-devices', 'rising-edge', 'falling-edge', 'state']),
    code: z.string().optional(),
  }),
);
const LABELS = z.array(
  z.object({
    name: z.string(),
    program: z.string().optional(),
    address,
    end: address,
    shape: z.literal([0, 1, 2, 3]),
    detail: int,
    device: z.string().optional(),
    constant: z.boolean(),
  }),
);
const CHANNEL = z.object({
  index: address.lt(MAX_CHANNELS),
  kind: z.literal([0, 1, 2, 3, 4]),
  ticket: int,
  target: address,
  setValue: int,
  stateAddress: int,
  point: address,
  n1: int,
  n2: int,
  result: ints.length(3),
});
const STATE = z.object({
  clockUs: address,
  stamp: address,
  calendar: ints.length(CALENDAR_FIELDS),
  forces: z.array(z.tuple([address.lt(IO_POINTS), int])),
  cpu: z.object({
    mode: z.enum(MODES),
    cause: z.enum(STOP_CAUSES),
    wantsRun: int,
    isFirstScan: z.boolean(),
    wasScanning: z.boolean(),
    cycleStart: int,
    clocks: ints.length(9),
    userClocks: z.array(ints.length(4)),
    programs: z.array(
      z.object({
        name: z.string(),
        run: z.enum(RUNS),
        state: programState,
        wish: programState.optional(),
        remainders: ints,
      }),
    ),
    interrupts: z.object({
      isEnabled: z.boolean(),
      mask: ints.length(MASK_WORDS),
      handlers: z.array(z.object({ pointer: int, program: int, everyUs: int, lastRanAt: int })),
    }),
    pulses: z.object({ lastTicket: int, running: z.array(CHANNEL) }),
    refreshCompletion: z.tuple([address, int, int]).optional(),
    routes: z.array(z.object({ to: int, network: int, station: int })).optional(),
  }),
});

function parseJson<Value>(schema: z.ZodType<Value>, text: string): Value {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new BadLine('its JSON is damaged');
  }
  const { data, error } = schema.safeParse(json);
  if (error) throw new BadLine(`${error.issues[0].path.join('.')}: ${error.issues[0].message}`);
  return data;
}

/** What a recording holds, one entry at a time. Throws `BadRecording`. */
export function* readRecording(path: string, project: ProjectSettings): Generator<Entry> {
  const parser = new Parser(project);
  for (const { number, text } of sealedLines(path)) {
    let entries: Entry[];
    try {
      entries = parser.parse(text);
    } catch (error) {
      throw error instanceof BadLine ? new BadRecording(`${path}:${number}: ${error.message}`) : error;
    }
    yield* entries;
  }
  yield* parser.endStep();
}

class Parser {
  private readonly names: AddressNames;
  private hasProject = false;
  private isInStretch = false;
  private step: RecordedEvent[] = [];
  private stored: Stored[] = [];
  private labels: Start['labels'][number][] = [];
  private memory: Start['memory'][number][] = [];

  constructor(private readonly project: ProjectSettings) {
    this.names = new AddressNames(project.layout);
  }

  parse(text: string): Entry[] {
    const [word] = text.split(' ', 1);
    const rest = text.slice(word.length + 1);
    if (word === 'project') return [...this.endStretch(), ...this.takeProject(rest)];
    if (!this.hasProject) throw new BadLine('a recording begins with a "project" line');
    if (word === 'stored') this.stored.push(...parseJson(STORED, rest));
    else if (word === 'labels') this.labels.push(...parseJson(LABELS, rest));
    else if (word === 'memory') this.takeMemory(rest.split(' '));
    else if (word === 'state') return this.takeState(rest);
    else if (word === 'edge') return [...this.endStep(), this.edge(rest.split(' '))];
    else if (word === 'edges-lost') return [...this.endStep(), { is: word }];
    else if (word === 'end') return [...this.endStretch(), { is: word }];
    else if (word === 'gap') return [...this.endStretch(), this.gap(rest)];
    else return this.takeEvents(parseEvents(word, rest === '' ? [] : rest.split(' '), this.names));
    return [];
  }

  endStep(): Entry[] {
    return this.step.length === 0 ? [] : [{ is: 'step', events: this.step.splice(0) }];
  }

  private endStretch(): Entry[] {
    this.isInStretch = false;
    [this.stored, this.labels, this.memory] = [[], [], []];
    return this.endStep();
  }

  private takeProject(json: string): Entry[] {
    const { name, started, wiring } = parseJson(PROJECT, json);
    if (wiring !== wiringOf(this.project))
      throw new BadLine(
        'it was made with other device sizes or modules than this project has; only programs may change',
      );
    if (this.hasProject) return [{ is: 'gap', cause: 'connection' }];
    this.hasProject = true;
    return [{ is: 'project', name, started }];
  }

  private takeMemory([at, packed = '']: string[]): void {
    const address = parseField('number', at, this.names);
    let bytes: Uint8Array;
    try {
      bytes = inflateRawSync(Buffer.from(packed, 'base64'), { maxOutputLength: MEMORY_LINE_BYTES });
    } catch {
      throw new BadLine('its bytes cannot be unpacked');
    }
    const last = this.memory.at(-1);
    if (address < 0 || address + bytes.length > this.project.layout.bytes || address === last?.address)
      throw new BadLine('its bytes lie outside memory, or were given before');
    this.memory.push({ address, bytes });
  }

  private takeState(json: string): Entry[] {
    const start = { state: parseJson(STATE, json), stored: this.stored, labels: this.labels, memory: this.memory };
    const before = this.endStretch();
    this.isInStretch = true;
    return [...before, { is: 'start', start }];
  }

  private edge([name, level = '', time = '']: string[]): Entry {
    const { names } = this;
    const x = parseField('address', name, names) - this.project.layout.devices.X.address;
    if (x < 0 || x >= IO_POINTS) throw new BadLine(`${name} is no input`);
    return { is: 'edge', x, level: parseField('number', level, names) & 1, clockUs: parseField('number', time, names) };
  }

  private gap(text: string): Entry {
    const cause = BREAKS.find((each) => each === text);
    if (!cause) throw new BadLine(`the cause of a gap is one of ${BREAKS.join(', ')}`);
    return { is: 'gap', cause };
  }

  private takeEvents(events: readonly RecordedEvent[]): Entry[] {
    const entries: Entry[] = [];
    for (const event of events) {
      if (!this.isInStretch) throw new BadLine(`"${event.name}" comes before any "state" line`);
      if (beginsStep(event.name)) entries.push(...this.endStep());
      else if (this.step.length === 0) throw new BadLine(`"${event.name}" belongs to no scan`);
      this.step.push(event);
    }
    return entries;
  }
}

/** Reads no more than its first entry. Throws as `readRecording` does. */
export function checkRecording(path: string, project: ProjectSettings): void {
  const entries = readRecording(path, project);
  entries.next();
  entries.return(undefined);
}
