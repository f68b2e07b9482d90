import type { Operand } from '../instructions/operand';
import type { DeviceMemory } from '../memory/device-memory';
import { HeldOperand, type Relocation } from '../surroundings/held-operand';

/** The devices in which a transfer ends. One whose label an online change has removed is no longer held. */
export class Completion {
  readonly control: HeldOperand;
  /** The completion device, and the error device after it. */
  readonly done: HeldOperand;
  /** Where a read's data goes. */
  readonly data: HeldOperand;
  /** What it ends with, whatever the peer says; else 0. */
  status = 0;
  blocks = 0;
  /** The last scan in which its instruction asked for it. */
  askedIn = 0;

  constructor(memory: DeviceMemory) {
    this.control = new HeldOperand(memory);
    this.done = new HeldOperand(memory);
    this.data = new HeldOperand(memory);
  }

  hold(control: Operand, done: Operand, status: number): void {
    this.control.hold(control);
    this.done.hold(done);
    this.data.isHeld = false;
    this.status = status;
  }

  isOf(control: Operand, done: Operand): boolean {
    return isSame(this.control, control) && isSame(this.done, done);
  }

  forget(): void {
    this.control.isHeld = this.done.isHeld = this.data.isHeld = false;
    this.blocks = 0;
  }

  relocate(move: Relocation): void {
    for (const operand of [this.control, this.done, this.data]) operand.relocate(move);
  }
}

export function isSame(held: HeldOperand, { address, detail }: Operand): boolean {
  return held.isHeld && held.address === address && held.detail === detail;
}

export const completions = (count: number, memory: DeviceMemory): Completion[] =>
  Array.from({ length: count }, () => new Completion(memory));
