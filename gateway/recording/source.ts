// The gateway's end of a recording: it empties the scan's ring into lines, as fast as the recorder asks for them.
import { deflateRawSync } from 'node:zlib';
import type { CompiledProject } from '../../runtime/compiler/compiled';
import { formatDevice } from '../../runtime/memory/devices';
import { beginsStep, EVENT_FIELDS, EVENT_NAMES, hasBytes, Op } from '../../runtime/recording/events';
import { BREAKS, Link, MOST_RING_KB, Stage, type RecordingLink, type StartState } from '../../runtime/recording/link';
import { STAMP_MASK } from '../../runtime/scan/ports';
import { monotonicUs } from '../common/monotonic';
import { Refused, type Gateway } from '../interface/gateway';
import type { Recording, Taken } from '../interface/recording';
import type { RigSession, Watch } from '../interface/rig';
import { formatEvent, wiringOf } from './lines';
import { AddressNames } from './names';

export const MEMORY_LINE_BYTES = 48 * 1024;
const ITEMS_PER_LINE = 200;
const SCANS_PER_LINE = 20;
/** These keep one answer short, since the main thread also polls the buses. */
const WORDS_PER_TAKE = 8192;
const CHARACTERS_PER_TAKE = 256 * 1024;

type Host = Pick<Gateway, 'project' | 'rig'>;

/** The scan has one ring, so there is one recording at a time. */
export class Recordings {
  private isTaken = false;

  constructor(
    private readonly host: Host,
    private readonly link: RecordingLink,
    private readonly nowUs = monotonicUs,
  ) {}

  async open(bufferKb: unknown, forUs: unknown = Infinity): Promise<Recording> {
    if (typeof bufferKb !== 'number' || !Number.isInteger(bufferKb) || bufferKb < 1 || bufferKb > MOST_RING_KB)
      throw new Refused(`the buffer must be a whole number of kB from 1 to ${MOST_RING_KB}`);
    if (typeof forUs !== 'number' || forUs <= 0) throw new Refused('the length must be a number of microseconds');
    if (this.isTaken) throw new Refused('another recorder is at work on this gateway');
    this.isTaken = true;
    const edges = await Edges.open(this.host);
    const source = new LineSource(this.host, this.link, bufferKb * 256, forUs, this.nowUs);
    return {
      async take() {
        // Edges are asked for last and written first, so that they come before the scans that counted them.
        const { lines, more } = source.take();
        const [heading, rest] = lines[0]?.startsWith('project ') ? [[lines[0]], lines.slice(1)] : [[], lines];
        return { lines: [...heading, ...(await edges.take(source.endUs)), ...rest], more };
      },
      close: () => {
        Atomics.store(this.link.words, Link.stage, Stage.idle);
        edges.close();
        this.isTaken = false;
      },
    };
  }
}

/** The edges of the input pins, with the stamps of the tick. A replay of the same program does without them. */
class Edges {
  private session: RigSession | undefined;
  private watch: Watch | undefined;
  private waiting: string[] = [];

  private constructor(private readonly names: readonly string[]) {}

  static async open(host: Host): Promise<Edges> {
    const edges = new Edges(host.project.plan.inputs.map(({ x }) => formatDevice('X', x)));
    if (edges.names.length === 0) return edges;
    try {
      edges.session = host.rig.open('a recorder', edges);
      const { values, startUs } = (edges.watch = await edges.session.watch(edges.names));
      edges.waiting = values.map((value, point) => edges.line(point, Number(value), startUs));
    } catch (error) {
      edges.giveUp(error);
    }
    return edges;
  }

  async take(endUs: number): Promise<string[]> {
    const taken = await this.watch?.take(0).catch((error: unknown) => this.giveUp(error));
    return [
      ...this.waiting.splice(0),
      ...(taken?.gaps.some(({ fromUs }) => fromUs <= endUs) ? ['edges-lost'] : []),
      ...(taken?.changes ?? [])
        .filter(({ atUs }) => atUs <= endUs)
        .map(({ point, value, atUs }) => this.line(point, Number(value), atUs)),
    ];
  }

  close(): void {
    this.session?.close();
    this.session = this.watch = undefined;
  }

  private line(point: number, level: number, atUs: number): string {
    return `edge ${this.names[point]} ${level} ${Math.round(atUs)}`;
  }

  private giveUp(error: unknown): undefined {
    this.close();
    if (!(error instanceof Refused)) throw error;
    this.waiting.push('edges-lost');
  }
}

class LineSource {
  private readonly names: AddressNames;
  /** The programs that ran when a stretch was asked for, until it has begun. */
  private asked: CompiledProject | undefined;
  /** Lines that come before those of the ring. */
  private preamble: Iterator<string> | undefined;
  private stamp = 0;
  /** That stamp, and the end of the recording once it has begun, on the monotonic clock. */
  private clockUs = 0;
  endUs = Infinity;
  private isOver = false;

  constructor(
    private readonly host: Host,
    private readonly link: RecordingLink,
    private readonly capacity: number,
    private readonly forUs: number,
    private readonly nowUs: () => number,
  ) {
    const { project } = host;
    const heading = { name: project.name, started: new Date().toISOString(), wiring: wiringOf(project) };
    this.names = new AddressNames(project.layout);
    this.preamble = [`project ${JSON.stringify(heading)}`].values();
    this.ask();
  }

  take(): Taken {
    const { words } = this.link;
    const lines: string[] = [];
    for (let length = 0; this.preamble; length += lines.at(-1)?.length ?? 0) {
      if (length > CHARACTERS_PER_TAKE) return { lines, more: true };
      const line = this.preamble.next();
      if (line.done) this.preamble = undefined;
      else lines.push(line.value);
    }
    const stage = Atomics.load(words, Link.stage);
    if (stage === Stage.wanted || this.isOver) return { lines, more: false };
    if (this.asked) {
      this.begin(this.asked);
      return { lines, more: true };
    }
    if (this.drain(lines)) return { lines, more: true };
    if (stage === Stage.broken && !this.isOver) {
      lines.push(`gap ${BREAKS[words[Link.cause]]}`);
      this.ask();
    }
    return { lines, more: stage === Stage.broken };
  }

  private ask(): void {
    this.asked = this.host.project.compiled;
    this.link.words[Link.capacity] = this.capacity;
    Atomics.store(this.link.words, Link.stage, Stage.wanted);
  }

  private begin(compiled: CompiledProject): void {
    const { words, text } = this.link;
    const json = Buffer.from(text.subarray(0, words[Link.textBytes])).toString();
    const [fingerprint, data, state] = JSON.parse(json) as [number, unknown, StartState];
    const isSame = fingerprint === compiled.sitesFingerprint && JSON.stringify(data) === JSON.stringify(compiled.data);
    // An online change came in between, so it is not known whose memory this is.
    if (!isSame || compiled !== this.host.project.compiled) return this.ask();
    const nowUs = this.nowUs();
    this.asked = undefined;
    this.stamp = state.stamp;
    this.clockUs = nowUs - ((nowUs - state.stamp) & STAMP_MASK);
    this.endUs = Math.min(this.endUs, this.clockUs + this.forUs);
    this.isOver = this.clockUs > this.endUs;
    if (!this.isOver) this.preamble = this.describe(compiled, state, this.clockUs);
  }

  private *describe(compiled: CompiledProject, state: StartState, clockUs: number): Generator<string> {
    const { stored, labels, layout, data } = compiled;
    for (let at = 0; at < stored.length; at += ITEMS_PER_LINE)
      yield `stored ${JSON.stringify(stored.slice(at, at + ITEMS_PER_LINE))}`;
    const kept = ['name', 'program', 'address', 'end', 'shape', 'detail', 'device', 'constant'];
    for (let at = 0; at < labels.length; at += ITEMS_PER_LINE)
      yield `labels ${JSON.stringify(labels.slice(at, at + ITEMS_PER_LINE), kept)}`;
    const blank = Buffer.alloc(MEMORY_LINE_BYTES);
    for (const { address, end } of [{ address: 0, end: layout.programData.address }, ...data]) {
      for (let at = address; at < end; at += MEMORY_LINE_BYTES) {
        const bytes = Buffer.from(this.link.copy.subarray(at, Math.min(end, at + MEMORY_LINE_BYTES)));
        if (!bytes.equals(blank.subarray(0, bytes.length)))
          yield `memory ${at} ${deflateRawSync(bytes, { level: 1 }).toString('base64')}`;
      }
    }
    yield `state ${JSON.stringify({ clockUs, ...state })}`;
  }

  /** Stops only before a step, so that a file which ends after any answer ends with a whole step. True if some are left. */
  private drain(lines: string[]): boolean {
    const { words, ring } = this.link;
    const written = Atomics.load(words, Link.written);
    let at = words[Link.read];
    let [taken, scansInLine] = [0, 0];
    const next = (): number => {
      const word = ring[at];
      at = (at + 1) % this.capacity;
      taken++;
      return word;
    };
    while (at !== written && !(taken > WORDS_PER_TAKE && beginsStep(EVENT_NAMES[ring[at]]))) {
      this.isOver = this.beginsAfterEnd(at);
      if (this.isOver) return false;
      const name = EVENT_NAMES[next()];
      const values = EVENT_FIELDS[name].map((kind) => (kind === 'time' ? this.since(next()) : next()));
      for (let left = hasBytes(name) ? values[3] : 0; left > 0; left--) values.push(next());
      scansInLine = name === 'scan' ? (scansInLine % SCANS_PER_LINE) + 1 : 0;
      if (scansInLine > 1) lines[lines.length - 1] += ` ${values[0]}`;
      else lines.push(formatEvent({ name, values }, this.names));
    }
    Atomics.store(words, Link.read, at);
    return at !== written;
  }

  private beginsAfterEnd(at: number): boolean {
    const { ring } = this.link;
    if (ring[at] !== Op.scan && ring[at] !== Op.interrupt) return false;
    return this.clockUs + ((ring[(at + 1) % this.capacity] - this.stamp) & STAMP_MASK) > this.endUs;
  }

  private since(stamp: number): number {
    const us = (stamp - this.stamp) & STAMP_MASK;
    this.stamp = stamp;
    this.clockUs += us;
    return us;
  }
}
