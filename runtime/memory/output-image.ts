import { allPins, safeLevels, type OutputPin } from '../scan/io-plan';
import type { PinPort } from '../scan/ports';
import { Word, type StatusBlock } from '../scan/status';
import type { DeviceMemory } from './device-memory';
import { UNFORCED, type ForceSet } from './force-set';
import { FIXED_AREAS } from './layout';
import { inFours, IO_POINTS, SlotSet } from './slot-set';

export interface OutputTap {
  /** Called before the pins are written. */
  outputsChanged(): void;
}

/** The levels that the field gets. Y itself is never cleared for STOP, so the next RUN finds it as it was. */
export class OutputImage {
  /** Right for the points that `track` was given. */
  readonly driven = new Uint8Array(IO_POINTS);
  /** Told when an output may have changed in the middle of a scan. */
  observer: (() => void) | undefined = undefined;
  /** Set while the rig watches a Y. */
  tap: OutputTap | undefined = undefined;
  private readonly y: Uint8Array;
  private readonly yFours: Int32Array;
  private readonly drivenFours = inFours(this.driven);
  private readonly safe = new Uint8Array(IO_POINTS);
  /** For a forced point, the level that it would have been given. */
  private readonly beneath = new Uint8Array(IO_POINTS);
  private readonly slots = new SlotSet();
  private readonly pinPoints: Int32Array;
  private readonly safePins: number;
  private readonly lentPoints = new Uint8Array(IO_POINTS);
  private written = 0;
  /** Pins that the tick owns, and pins whose level is not known since they came back. */
  private lent = 0;
  private stale = 0;
  private safeWrites = 0;

  constructor(
    private readonly outputs: readonly OutputPin[],
    memory: DeviceMemory,
    private readonly status: StatusBlock,
    private readonly pins: PinPort | undefined,
    /** These change what the field gets and never Y, so that no rung seals itself in on a force. */
    readonly forces: ForceSet,
  ) {
    this.y = memory.bytes.subarray(FIXED_AREAS.Y.address, FIXED_AREAS.Y.end);
    this.yFours = inFours(this.y);
    this.pinPoints = Int32Array.from(outputs, ({ y }) => y);
    this.safePins = safeLevels(outputs);
    for (const { y, safe } of outputs) this.wire(y, 1, safe);
  }

  wire(first: number, count: number, safe: number): void {
    for (let point = first; point < first + count; point++) this.track(point);
    this.safe.fill(safe, first, first + count);
  }

  /** Keeps the point's driven level apart from Y from now on. Until then the two are the same between scans. */
  track(point: number): void {
    if (this.slots.has(point)) return;
    for (let at = SlotSet.firstPoint(point); at < SlotSet.endPoint(point); at++) this.driven[at] = this.level(at);
    this.slots.add(point);
  }

  level(point: number): number {
    if (this.slots.has(point)) return this.driven[point];
    return this.status.isDriving() ? this.y[point] : 0;
  }

  safeLevel(point: number): number {
    return this.safe[point];
  }

  refresh(): void {
    this.slots.copy(this.yFours, this.drivenFours);
    for (let index = 0; index < this.forces.count; index++) this.override(this.forces.points[index]);
    this.writePins();
  }

  refreshRange(first: number, count: number): void {
    for (let point = first; point < first + count; point++) {
      this.track(point);
      this.driven[point] = this.y[point];
      if (this.forces.has(point)) this.override(point);
    }
    this.writePins();
    this.observer?.();
  }

  /** Between scans. `level` may be UNFORCED. While the outputs are safe, a force waits for the next refresh in RUN. */
  force(point: number, level: number): void {
    const wasForced = this.forces.has(point);
    this.track(point);
    this.forces.set(point, level);
    if (!this.status.isDriving()) return;
    if (wasForced) this.driven[point] = this.beneath[point];
    if (level !== UNFORCED) this.override(point);
    this.writePins();
  }

  makeSafe(): void {
    this.driven.set(this.safe);
    this.written = this.safePins;
    this.tap?.outputsChanged();
    if (this.outputs.length > 0) this.pins?.writeOutputs(this.safePins, allPins(this.outputs));
  }

  /** Turns the point off and leaves its pin to a pulse channel. Gives the pin's bit, or 0 if it has none. */
  lend(point: number): number {
    this.rest(point, 0);
    return this.handOver(point);
  }

  /** As `lend`, but at the level that it has. */
  handOver(point: number): number {
    const pin = this.pinBit(point);
    this.lent |= pin;
    this.lentPoints[point] = 1;
    this.tap?.outputsChanged();
    return pin;
  }

  isLent(point: number): boolean {
    return this.lentPoints[point] !== 0;
  }

  /** Its bit in a `PinPort`, or 0. */
  pinBit(point: number): number {
    const pin = this.pinPoints.indexOf(point);
    return pin < 0 ? 0 : 1 << pin;
  }

  /** Sets the level that a point has before and after a pulse channel. */
  rest(point: number, level: number): void {
    this.track(point);
    this.y[point] = 0;
    this.driven[point] = level;
    this.writePins();
  }

  takeBack(point: number): void {
    const pin = this.pinBit(point);
    this.lent &= ~pin;
    this.lentPoints[point] = 0;
    this.stale |= pin;
    this.writePins();
  }

  private override(point: number): void {
    this.beneath[point] = this.driven[point];
    this.driven[point] = this.forces.level(point);
  }

  private writePins(): void {
    this.tap?.outputsChanged();
    if (this.pins === undefined) return;
    // The tick's last write after a trip may land after the reset.
    if (this.safeWrites !== this.status.words[Word.safeWrites]) {
      this.safeWrites = this.status.words[Word.safeWrites];
      this.stale = allPins(this.outputs);
    }
    let levels = 0;
    for (let pin = 0; pin < this.pinPoints.length; pin++) levels |= this.driven[this.pinPoints[pin]] << pin;
    const mask = ((levels ^ this.written) | this.stale) & ~this.lent;
    if (mask === 0 || this.status.isTripped()) return;
    this.pins.writeOutputs(levels, mask);
    this.written = levels;
    this.stale = 0;
  }
}
