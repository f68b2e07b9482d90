import { FIXED_AREAS, liesIn } from '../memory/layout';
import { Shape, type Location } from '../memory/location';
import type { Place } from './device-access';
import { placeOf } from './requests';
import { SequenceLock } from './sequence-lock';
import type { SharedState } from './shared-state';

const { Y } = FIXED_AREAS;
/** Some tens of microseconds, which outlast a short scan and cost less than a trip through the queue. */
const LOOKS = 4000;

/** Reads devices straight from shared memory, on a thread that may allocate. */
export class DirectReader {
  private readonly bytes: Uint8Array;
  private readonly lock: SequenceLock;
  private readonly looks: number;

  constructor({ wasm, mailbox, cpu }: SharedState) {
    this.bytes = new Uint8Array(wasm.buffer);
    this.lock = new SequenceLock(mailbox);
    // A free scan does not rest.
    this.looks = cpu.scanUs === 0 ? 1 : LOOKS;
  }

  /** Gives nothing if the scan thread stays at work, or for a Y, whose level in the field only that thread knows. */
  read(locations: readonly Location[]): Uint8Array[] | undefined {
    if (locations.some(({ address }) => liesIn(address, Y))) return undefined;
    let mark = 0;
    for (let look = 0; look < this.looks && mark === 0; look++) mark = this.lock.mark();
    if (mark === 0) return undefined;
    const values = locations.map((location) => copyPlace(this.bytes, placeOf(location)));
    return this.lock.isStill(mark) ? values : undefined;
  }
}

/** The raw value at a place in device memory, or in a copy of it. */
export function copyPlace(bytes: Uint8Array, { shape, address, detail, length }: Place): Uint8Array {
  if (shape === Shape.words || shape === Shape.bits) return bytes.slice(address, address + length);
  const value = new Uint8Array(length);
  if (shape === Shape.digits)
    for (let bit = 0; bit < detail * 4; bit++) value[bit >> 3] |= bytes[address + bit] << (bit & 7);
  else
    for (let at = 0, bit = detail; at < length; at++, bit++) value[at] = (bytes[address + (bit >> 3)] >> (bit & 7)) & 1;
  return value;
}
