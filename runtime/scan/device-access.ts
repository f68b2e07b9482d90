import { UNFORCED } from '../memory/force-set';
import { FIXED_AREAS, liesIn } from '../memory/layout';
import { Shape } from '../memory/location';
import { Ending } from '../rig/train-table';
import type { IoRefresh } from './io-refresh';
import type { DeviceWrite } from './requests';
import { NONE } from './status';

const { X, Y } = FIXED_AREAS;

/** Where a value lies, and the bytes that it takes in a request. */
export interface Place {
  readonly shape: number;
  readonly address: number;
  readonly detail: number;
  readonly length: number;
}

/** As the `detail` of one bit, it makes a write a force. Its byte is then the level plus one. */
const FORCE = 1;

/** The write that forces an X or a Y to 0 or 1, or with UNFORCED lets it go. */
export function forceWrite(device: 'X' | 'Y', number: number, level: number): DeviceWrite {
  const { address, end } = FIXED_AREAS[device];
  return {
    location: { type: { kind: 'BOOL' }, shape: Shape.bits, address: address + number, detail: FORCE, end },
    bytes: Uint8Array.of(level + 1),
  };
}

/** Reads and writes from outside, between scans. They reach the field's side of X and Y. */
export class DeviceAccess {
  private readonly bytes: Uint8Array;

  constructor(private readonly io: IoRefresh) {
    this.bytes = io.memory.bytes;
  }

  read(place: Place, data: Uint8Array, at: number): void {
    const { shape, address, detail, length } = place;
    if (shape === Shape.words) {
      for (let index = 0; index < length; index++) data[at + index] = this.bytes[address + index];
    } else if (shape === Shape.bits) {
      for (let index = 0; index < length; index++) data[at + index] = this.point(address + index);
    } else if (shape === Shape.digits) {
      data.fill(0, at, at + length);
      for (let bit = 0; bit < pointCount(place); bit++) data[at + (bit >> 3)] |= this.point(address + bit) << (bit & 7);
    } else {
      for (let index = 0, bit = detail; index < length; index++, bit++)
        data[at + index] = (this.bytes[address + (bit >> 3)] >> (bit & 7)) & 1;
    }
  }

  /** Why this write cannot be made, if it cannot. */
  refusalOf(place: Place, data: Uint8Array, at: number): 'pulse-output' | 'shared-memory' | undefined {
    if (this.forcesPulseOutput(place, data, at)) return 'pulse-output';
    return this.io.cpus?.refusesWrite(place) ? 'shared-memory' : undefined;
  }

  touchesRealInput(place: Place): boolean {
    if (!liesIn(place.address, X) || isForce(place)) return false;
    for (let index = 0; index < pointCount(place); index++)
      if (this.io.inputs.isReal(place.address - X.address + index)) return true;
    return false;
  }

  /** Such a force is refused: taking the pin from a train, and giving it back, would falsify its count. */
  private forcesPulseOutput(place: Place, data: Uint8Array, at: number): boolean {
    if (!isForce(place) || place.address < Y.address || data[at] - 1 === UNFORCED) return false;
    return this.io.pulses.levelOf(place.address - Y.address) !== NONE;
  }

  write(place: Place, data: Uint8Array, at: number): void {
    const { shape, address, detail, length } = place;
    const bytes = shape === Shape.wordBit ? (detail + length + 7) >> 3 : pointCount(place);
    if (!isForce(place)) this.io.plant?.yieldInputs(address, bytes);
    this.io.witness?.wrote?.(place, data, at);
    if (isForce(place)) {
      this.io.trains.cut(address, address + 1, Ending.overridden);
      if (address < X.end) this.io.inputs.force(address - X.address, data[at] - 1);
      else this.io.outputs.force(address - Y.address, data[at] - 1);
    } else if (shape === Shape.words) {
      for (let index = 0; index < length; index++) this.bytes[address + index] = data[at + index];
      this.io.noteBufferWrite(address, length);
    } else if (shape === Shape.bits) {
      for (let index = 0; index < length; index++) this.setPoint(address + index, data[at + index] === 0 ? 0 : 1);
    } else if (shape === Shape.digits) {
      for (let bit = 0; bit < pointCount(place); bit++)
        this.setPoint(address + bit, (data[at + (bit >> 3)] >> (bit & 7)) & 1);
    } else {
      for (let index = 0, bit = detail; index < length; index++, bit++) {
        if (data[at + index] === 0) this.bytes[address + (bit >> 3)] &= ~(1 << (bit & 7));
        else this.bytes[address + (bit >> 3)] |= 1 << (bit & 7);
      }
      this.io.noteBufferWrite(address, bytes);
    }
    this.io.networks.noteOutsideWrite(address, bytes);
    this.io.cpus?.noteOutsideWrite(place);
  }

  private point(address: number): number {
    return liesIn(address, Y) ? this.io.outputLevel(address - Y.address) : this.bytes[address];
  }

  private setPoint(address: number, level: number): void {
    if (liesIn(address, X)) {
      this.io.inputs.simulate(address - X.address, level);
      return;
    }
    if (liesIn(address, Y)) this.io.outputs.track(address - Y.address);
    this.bytes[address] = level;
  }
}

export function isForce({ shape, detail }: Place): boolean {
  return shape === Shape.bits && detail === FORCE;
}

function pointCount({ shape, detail, length }: Place): number {
  return shape === Shape.digits ? Math.min(detail * 4, length * 8) : length;
}
