import { FIXED_AREAS } from './layout';

export const IO_POINTS = FIXED_AREAS.X.points;
export const SLOT_POINTS = 16;

/** The groups of 16 X or Y points that are in use. A refresh copies only these, so that it costs what the I/O does. */
export class SlotSet {
  private readonly members = new Uint8Array(IO_POINTS / SLOT_POINTS);
  private readonly slots = new Int32Array(IO_POINTS / SLOT_POINTS);
  private count = 0;

  static firstPoint(point: number): number {
    return point & -SLOT_POINTS;
  }

  static endPoint(point: number): number {
    return SlotSet.firstPoint(point) + SLOT_POINTS;
  }

  has(point: number): boolean {
    return this.members[point >> 4] !== 0;
  }

  add(point: number): void {
    if (this.has(point)) return;
    this.members[point >> 4] = 1;
    this.slots[this.count++] = point >> 4;
  }

  /** Copies four points at a time. Both arrays start at point 0. */
  copy(from: Int32Array, to: Int32Array): void {
    const { slots, count } = this;
    for (let index = 0; index < count; index++) {
      // The mask changes nothing, but shows V8 that no sum below can overflow.
      const at = (slots[index] & 0xffff) << 2;
      to[at] = from[at];
      to[at + 1] = from[at + 1];
      to[at + 2] = from[at + 2];
      to[at + 3] = from[at + 3];
    }
  }
}

/** Tells whether any of a module's points has changed, comparing four at a time. They are all off at first. */
export class PointWatch {
  private readonly now: Int32Array;
  private readonly before: Int32Array;

  constructor(points: Uint8Array, first: number, count: number) {
    this.now = inFours(points).subarray(first >> 2, (first + count + 3) >> 2);
    this.before = new Int32Array(this.now.length);
  }

  /** Since it was last asked. */
  hasChanged(): boolean {
    const { now, before } = this;
    let changes = 0;
    for (let at = 0; at < now.length; at++) {
      const four = now[at];
      changes |= four ^ before[at];
      before[at] = four;
    }
    return changes !== 0;
  }
}

/** Points, four to an element. */
export function inFours(points: Uint8Array): Int32Array {
  return new Int32Array(points.buffer, points.byteOffset, points.length / 4);
}
