import { EdgeQueue, FORCE_EVENT, UNFORCE_EVENT } from '../scan/edge-queue';
import type { Clock, PinPort } from '../scan/ports';
import type { SharedState } from '../scan/shared-state';
import type { DeviceMemory } from './device-memory';
import { ForceSet, UNFORCED } from './force-set';
import { FIXED_AREAS } from './layout';
import { inFours, IO_POINTS, SlotSet } from './slot-set';

/** The levels that input refresh copies to X. An X in a slot that nothing feeds is left to the program. */
export class InputImage {
  /** These lie over the levels, which go on following their sources. */
  readonly forces: ForceSet;
  private readonly x: Uint8Array;
  private readonly xFours: Int32Array;
  /** The level at each terminal. */
  private readonly field = new Uint8Array(IO_POINTS);
  /** The same, but for the points of a lost module. The tick reads it after losing edges. */
  private readonly seen: Uint8Array;
  private readonly seenFours: Int32Array;
  private readonly cutOff = new Uint8Array(IO_POINTS);
  private readonly real = new Uint8Array(IO_POINTS);
  private readonly slots = new SlotSet();
  private readonly edges: EdgeQueue;
  private readonly pinPoints: Int32Array;
  private pinLevels = 0;

  constructor(
    shared: SharedState,
    memory: DeviceMemory,
    private readonly clock: Clock,
    private readonly pins: PinPort | undefined,
  ) {
    const { plan } = shared;
    this.x = memory.bytes.subarray(FIXED_AREAS.X.address, FIXED_AREAS.X.end);
    this.xFours = inFours(this.x);
    this.seen = new Uint8Array(shared.inputLevels);
    this.seenFours = inFours(this.seen);
    this.forces = new ForceSet(shared.forces.X);
    this.edges = new EdgeQueue(shared.inputEdges);
    this.pinPoints = Int32Array.from(plan.inputs, ({ x }) => x);
    for (const point of this.pinPoints) this.wire(point, 1, !plan.simulated);
  }

  wire(first: number, count: number, isReal: boolean): void {
    for (let point = first; point < first + count; point++) this.slots.add(point);
    if (isReal) this.real.fill(1, first, first + count);
  }

  isReal(point: number): boolean {
    return this.real[point] !== 0;
  }

  /** A level from a module. */
  drive(point: number, level: number): void {
    this.field[point] = level;
    if (this.cutOff[point] === 0) this.show(point, level);
  }

  /** A level from outside. It holds, and X shows it at once. */
  simulate(point: number, level: number): void {
    this.slots.add(point);
    this.drive(point, level);
    this.x[point] = this.level(point);
  }

  /** `level` may be UNFORCED. X shows the result at once. */
  force(point: number, level: number): void {
    // The same level is queued again, since a train may have moved the tick's.
    if (level === UNFORCED && !this.forces.has(point)) return;
    this.forces.set(point, level);
    this.x[point] = this.level(point);
    this.edges.push(point + (level === UNFORCED ? UNFORCE_EVENT : FORCE_EVENT), level & 1, this.clock.now());
  }

  disconnect(first: number, count: number, clear: boolean): void {
    this.cutOff.fill(1, first, first + count);
    if (clear) for (let point = first; point < first + count; point++) this.show(point, 0);
  }

  reconnect(first: number, count: number): void {
    this.cutOff.fill(0, first, first + count);
    for (let point = first; point < first + count; point++) this.show(point, this.field[point]);
  }

  refresh(): void {
    this.readPins();
    this.slots.copy(this.seenFours, this.xFours);
    const { forces } = this;
    for (let index = 0; index < forces.count; index++)
      this.x[forces.points[index]] = forces.level(forces.points[index]);
  }

  refreshRange(first: number, count: number): void {
    this.readPins();
    for (let point = first; point < first + count; point++)
      if (this.slots.has(point) || this.forces.has(point)) this.x[point] = this.level(point);
  }

  private level(point: number): number {
    return this.forces.has(point) ? this.forces.level(point) : this.seen[point];
  }

  private show(point: number, level: number): void {
    if (this.seen[point] === level) return;
    this.seen[point] = level;
    this.edges.push(point, level, this.clock.now());
  }

  // The tick has a pin's edges from the port, so none is queued here.
  private readPins(): void {
    if (this.pins === undefined || this.pinPoints.length === 0) return;
    const levels = this.pins.readInputs();
    const changed = levels ^ this.pinLevels;
    if (changed === 0) return;
    this.pinLevels = levels;
    for (let pin = 0; pin < this.pinPoints.length; pin++) {
      if (((changed >> pin) & 1) === 0) continue;
      const point = this.pinPoints[pin];
      this.field[point] = this.seen[point] = (levels >> pin) & 1;
    }
  }
}
