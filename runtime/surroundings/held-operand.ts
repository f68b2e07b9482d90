import type { CompiledProject } from '../compiler/compiled';
import { Operand } from '../instructions/operand';

/** Where an address lies after an online change, or -1 when its label is gone. */
export type Relocation = (address: number) => number;

export function relocation(from: CompiledProject, to: CompiledProject): Relocation {
  return (address) => {
    if (address < from.layout.programData.address || address >= from.layout.plantData.address) return address;
    const old = from.stored.find((piece) => address >= piece.address && address < piece.address + piece.bytes);
    const moved = to.stored.find(({ identity, bytes }) => identity === old?.identity && bytes === old.bytes);
    return old && moved ? moved.address + address - old.address : -1;
  };
}

/** An operand that is kept for after its instruction has returned. */
export class HeldOperand extends Operand {
  isHeld = false;

  hold(operand: Operand): void {
    this.address = operand.address;
    this.end = operand.end;
    this.shape = operand.shape;
    this.detail = operand.detail;
    this.isHeld = true;
  }

  relocate(move: Relocation): void {
    if (!this.isHeld) return;
    const address = move(this.address);
    this.end += address - this.address;
    this.address = address;
    this.isHeld = address >= 0;
  }
}
