import type { CompiledProject } from '../compiler/compiled';
import type { DeviceAccess, Place } from '../scan/device-access';
import type { Relocation } from '../surroundings/held-operand';
import { HeldPlaces, listWords, writePlaces } from './places';

export const MOST_PULSES = 64;
/** `closed` lasts from STOP to the next END, so nothing can be asked for and saved up. */
export const Stage = { closed: 0, open: 1, asked: 2, taken: 3, moved: 4 } as const;
const Word = { stage: 0, given: 1, list: 2 } as const;
const [OFF, ON] = [Uint8Array.of(0), Uint8Array.of(1)];

/** The shared memory of one request for bits to be on for a scan. */
export class PulseRequest {
  readonly list: Int32Array;
  private readonly words: Int32Array;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * (Word.list + listWords(MOST_PULSES)));
  }

  constructor(buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
    this.list = this.words.subarray(Word.list);
  }

  /** A plain read, which costs far less than `stage`. */
  get isOpen(): boolean {
    return this.words[Word.stage] === Stage.open;
  }

  get stage(): number {
    return Atomics.load(this.words, Word.stage);
  }

  set stage(stage: number) {
    Atomics.store(this.words, Word.stage, stage);
  }

  /** Changes with each request that is met. */
  get given(): number {
    return Atomics.load(this.words, Word.given);
  }

  countGiven(): void {
    Atomics.store(this.words, Word.given, (this.given + 1) & 0xffff);
  }

  advance(from: number, to: number): boolean {
    return Atomics.compareExchange(this.words, Word.stage, from, to) === from;
  }

  /** Only while no other request is under way. False in STOP. */
  ask(bits: readonly Place[], compiled: CompiledProject): boolean {
    writePlaces(this.list, bits, compiled);
    return this.advance(Stage.open, Stage.asked) || this.advance(Stage.moved, Stage.asked);
  }
}

/** Turns bits on at one END and off at the next, or at STOP. */
export class OneScanPulses {
  private readonly request: PulseRequest;
  private readonly on: HeldPlaces;

  constructor(
    buffer: SharedArrayBuffer,
    private readonly access: DeviceAccess,
  ) {
    this.request = new PulseRequest(buffer);
    this.on = new HeldPlaces(this.request.list);
  }

  stop(): void {
    this.request.stage = Stage.closed;
    this.turnOff();
  }

  relocate(move: Relocation): void {
    this.on.relocate(move);
  }

  endScan(compiled: CompiledProject): void {
    // The next request waits a scan, so that each pulse has an edge of its own.
    if (this.on.count > 0) return this.turnOff();
    const { request } = this;
    if (request.isOpen) return;
    const { stage } = request;
    if (stage === Stage.closed) request.stage = Stage.open;
    if (stage !== Stage.asked || !request.advance(Stage.asked, Stage.taken)) return;
    const fits = this.on.adopt(compiled);
    this.drive(ON);
    if (fits) request.countGiven();
    request.stage = fits ? Stage.open : Stage.moved;
  }

  private turnOff(): void {
    this.drive(OFF);
    this.on.count = 0;
  }

  private drive(level: Uint8Array): void {
    const { places, count } = this.on;
    for (let at = 0; at < count; at++) if (places[at].address >= 0) this.access.write(places[at], level, 0);
  }
}
