import type { Operand } from '../instructions/operand';
import { FIXED_AREAS } from '../memory/layout';
import { Shape } from '../memory/location';
import { DeviceAccess } from '../scan/device-access';
import type { IoRefresh } from '../scan/io-refresh';
import type { Relocation } from '../surroundings/held-operand';
import { completions, isSame, type Completion } from './completion';
import { RING_SLOTS } from './ring';

/** The most completions at one END. Any more wait for the next. */
const MOST_SHOWN = RING_SLOTS;

/** Puts what transfers bring into device memory. It does so as an outside write would, so a recording has all of it. */
export class Delivery {
  /** The completions whose devices are on for this scan. */
  private readonly shown: Completion[];
  private shownCount = 0;
  private readonly access: DeviceAccess;
  private readonly place = { shape: 0, address: 0, detail: 0, length: 0 };
  private readonly pair = new Uint8Array(2);

  constructor(private readonly io: IoRefresh) {
    this.access = new DeviceAccess(io);
    this.shown = completions(MOST_SHOWN, io.memory);
  }

  get isShowing(): boolean {
    return this.shownCount > 0;
  }

  /** Whether `count` words, or bits, from this operand on take in a point that a real input feeds. */
  touchesRealInput({ shape, address }: Operand, count: number): boolean {
    return this.access.touchesRealInput(this.at(Shape.bits, address, 0, shape === Shape.digits ? 16 * count : count));
  }

  /** Two transfers that share a device or their control data complete in different scans, so that each is seen. */
  hasRoomFor({ control, done }: Completion): boolean {
    for (let at = 0; at < this.shownCount; at++) {
      const other = this.shown[at];
      if ((done.isHeld && isSame(other.done, done)) || (control.isHeld && isSame(other.control, control))) return false;
    }
    return this.shownCount < MOST_SHOWN;
  }

  store({ shape, address }: Operand, words: number, bytes: Uint8Array, from: number): void {
    this.access.write(this.at(shape, address, shape === Shape.digits ? 4 * words : 0, 2 * words), bytes, from);
  }

  complete({ control, done }: Completion, status: number): void {
    if (control.isHeld) this.writePair(control, status & 0xff, status >> 8);
    if (!done.isHeld) return;
    this.writePair(done, 1, status === 0 ? 0 : 1);
    const shown = this.shown[this.shownCount++];
    shown.hold(control, done, status);
    shown.control.isHeld = control.isHeld;
  }

  /** Turns off the devices that the last END turned on. */
  clear(): void {
    for (let at = 0; at < this.shownCount; at++)
      if (this.shown[at].done.isHeld) this.writePair(this.shown[at].done, 0, 0);
    this.shownCount = 0;
  }

  setRelay(number: number, isOn: boolean): void {
    if (this.io.memory.sm(number) === isOn) return;
    this.pair[0] = isOn ? 1 : 0;
    this.access.write(this.at(Shape.bits, FIXED_AREAS.SM.address + number, 0, 1), this.pair, 0);
  }

  relocate(move: Relocation): void {
    for (let at = 0; at < this.shownCount; at++) this.shown[at].relocate(move);
  }

  /** Two bits, or the two bytes of a word. */
  private writePair({ shape, address, detail }: Operand, first: number, second: number): void {
    this.pair[0] = first;
    this.pair[1] = second;
    this.access.write(this.at(shape, address, detail, 2), this.pair, 0);
  }

  private at(shape: number, address: number, detail: number, length: number): Delivery['place'] {
    const { place } = this;
    place.shape = shape;
    place.address = address;
    place.detail = detail;
    place.length = length;
    return place;
  }
}
