import type { Cpu } from '../instructions/cpu';
import type { Operand } from '../instructions/operand';
import { FIXED_AREAS } from '../memory/layout';
import { Register } from '../memory/registers';
import { HeldOperand } from './held-operand';

export const PRINTER_POINTS = 10;
const Line = { data: 8, strobe: 8, busy: 9 } as const;
const STEP_MS = 10;
/** For each character: its code, the strobe on, the strobe off. */
const STEPS = 3;

/** Clocks the text of one PR or PRC out on ten Y points. */
export class Printer {
  /** PR's text is read as it goes out, so a change to it shows. */
  readonly text: HeldOperand;
  /** The address of the first point, or 0 when idle. */
  address = 0;
  private comment: Uint8Array | undefined = undefined;
  private length = 0;
  private step = 0;
  private stepAtMs = 0;

  constructor(private readonly cpu: Cpu) {
    this.text = new HeldOperand(cpu.memory);
  }

  start(lines: Operand, length: number, text: Operand | Uint8Array): void {
    if (text instanceof Uint8Array) this.comment = text;
    else this.text.hold(text);
    this.address = lines.address;
    this.length = length;
    this.step = 0;
    this.stepAtMs = this.cpu.memory.register(Register.nowMs);
    this.drive();
  }

  /** One step a scan at most, so that a slow scan stretches the strobe and never skips it. */
  endScan(): void {
    const now = this.cpu.memory.register(Register.nowMs);
    if (((now - this.stepAtMs) | 0) < STEP_MS) return;
    this.stepAtMs = now;
    const first = this.address - FIXED_AREAS.Y.address;
    if (++this.step < this.length * STEPS && (this.comment || this.text.isHeld)) this.drive();
    else this.stop();
    this.cpu.refreshOutputs(first, PRINTER_POINTS);
  }

  stop(): void {
    if (this.address !== 0) this.cpu.memory.scatter(this.address, PRINTER_POINTS, 0);
    this.address = 0;
    this.comment = undefined;
    this.text.isHeld = false;
  }

  private drive(): void {
    const { memory } = this.cpu;
    const phase = this.step % STEPS;
    const at = (this.step - phase) / STEPS;
    if (phase === 0) memory.scatter(this.address, Line.data, this.comment ? this.comment[at] : this.text.byte(at));
    memory.bytes[this.address + Line.strobe] = phase === 1 ? 1 : 0;
    memory.bytes[this.address + Line.busy] = 1;
  }
}
