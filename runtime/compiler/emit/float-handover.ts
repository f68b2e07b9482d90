// Hands a float from one instruction to the next in a local, which spares a load and a check. It is stored all the same.
import { isStatic } from '../places';
import { ValueType, type Code, type Local } from '../wasm/code';
import { mayBeBuffer } from './addresses';
import type { Emitter } from './emitter';
import type { PreparedOperand } from './operands';

/** For instructions that run one after the other, each to its end. */
export class FloatHandover {
  private readonly locals: Record<'real' | 'lreal', Local>;
  private kept?: { readonly address: number; readonly type: 'real' | 'lreal' };

  constructor(private readonly emitter: Emitter) {
    this.locals = { real: emitter.temporary(ValueType.f32), lreal: emitter.temporary(ValueType.f64) };
  }

  /** At the start of each instruction. What it does not `keep` is forgotten. */
  offerTo(operands: readonly PreparedOperand[]): void {
    const { kept } = this;
    this.kept = undefined;
    if (!kept) return;
    for (const operand of operands)
      if (operand.type === kept.type && this.addressOf(operand) === kept.address)
        operand.checked = this.locals[kept.type].get;
  }

  /** Gives the value, for storing in `d`. */
  keep(d: PreparedOperand, value: Code): Code {
    const address = this.addressOf(d);
    if (address === undefined || (d.type !== 'real' && d.type !== 'lreal')) return value;
    this.kept = { address, type: d.type };
    return this.locals[d.type].tee(value);
  }

  private addressOf({ located }: PreparedOperand): number | undefined {
    return located && isStatic(located.place) && !mayBeBuffer(this.emitter, located.place)
      ? located.place.address
      : undefined;
  }
}
