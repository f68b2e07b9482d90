import type { Operand } from '../instructions/operand';
import type { DeviceMemory } from '../memory/device-memory';
import { HeldOperand, type Relocation } from '../surroundings/held-operand';

const SM_REFRESH_ACCESS = 739;

/** The completion devices that are on between two scans. */
export type SavedCompletion = readonly [address: number, shape: number, detail: number];

/** The one S.REFDV instruction that can be under way, with SM739 and its completion devices. */
export class RefreshAccess {
  private readonly pending: HeldOperand;
  private readonly shown: HeldOperand;
  private isUnderWay = false;
  private hasFailed = false;

  constructor(private readonly memory: DeviceMemory) {
    this.pending = new HeldOperand(memory);
    this.shown = new HeldOperand(memory);
  }

  get isBusy(): boolean {
    return this.isUnderWay || this.memory.sm(SM_REFRESH_ACCESS);
  }

  start(completion: Operand, hasFailed: boolean): void {
    this.pending.hold(completion);
    this.hasFailed = hasFailed;
    this.isUnderWay = true;
    this.memory.setSm(SM_REFRESH_ACCESS, true);
  }

  powerOn(): void {
    this.isUnderWay = this.pending.isHeld = this.shown.isHeld = false;
  }

  relocate(move: Relocation): void {
    this.pending.relocate(move);
    this.shown.relocate(move);
  }

  endScan(): void {
    const { pending, shown } = this;
    if (shown.isHeld) {
      shown.setBit(0, 0);
      shown.setBit(0, 1);
      shown.isHeld = false;
    }
    if (!this.isUnderWay) return;
    this.isUnderWay = false;
    this.memory.setSm(SM_REFRESH_ACCESS, false);
    if (!pending.isHeld) return;
    pending.isHeld = false;
    shown.hold(pending);
    shown.setBit(1, 0);
    shown.setBit(this.hasFailed ? 1 : 0, 1);
  }

  save(): SavedCompletion | undefined {
    const { isHeld, address, shape, detail } = this.shown;
    return isHeld ? [address, shape, detail] : undefined;
  }

  restore([address, shape, detail]: SavedCompletion, move: Relocation): void {
    Object.assign(this.shown, { address, shape, detail, isHeld: true }).relocate(move);
  }
}
