// The code of a stretch of bit logic. Every coil is stored at once, and the latest bits are kept in locals as well.
import type { Circuit, Gate } from '../logic/circuit';
import type { Stretch } from '../logic/packing';
import type { Code, Local } from '../wasm/code';
import { i32, ONE, ZERO } from '../wasm/operations';
import type { Emitter } from './emitter';
import { emitPack } from './packs';

/** Only a bit that is used again takes a register. One from further back would be spilled, and cost more than a load. */
const BITS_KEPT = 32;

class RecentBits {
  private readonly locals: Local[] = [];
  private readonly addresses: (number | undefined)[] = [];
  private next = 0;

  constructor(private readonly emitter: Emitter) {}

  read(address: number): Code {
    const at = this.addresses.indexOf(address);
    return at >= 0 ? this.locals[at].get : this.keep(address, i32.load8U(ZERO, address));
  }

  write(address: number, value: Code): Code {
    const at = this.addresses.indexOf(address);
    if (at >= 0) this.addresses[at] = undefined;
    return i32.store8(ZERO, this.keep(address, value), address);
  }

  forget(): void {
    this.addresses.length = this.next = 0;
  }

  private keep(address: number, value: Code): Code {
    const at = this.next++ % BITS_KEPT;
    this.addresses[at] = address;
    return (this.locals[at] ??= this.emitter.temporary()).tee(value);
  }
}

function emitCircuit({ gates, reads, writes }: Circuit, recent: RecentBits, wires: readonly Local[]): Code {
  const emitGate = (gate: Gate): Code => {
    if (gate.kind === 'read') return recent.read(reads[gate.input]);
    if (!('left' in gate)) return gate.kind === 'on' ? ONE : ZERO;
    const [left, right] = [wires[gate.left].get, wires[gate.right].get];
    // ARM has one instruction for this form.
    return gate.kind === 'andNot' ? i32.and(left, i32.xor(right, i32.const(-1))) : i32[gate.kind](left, right);
  };
  return [
    gates.map((gate, wire) => wires[wire].set(emitGate(gate))),
    [...writes].map(([address, wire]) => recent.write(address, wires[wire].get)),
  ];
}

export function emitStretch<Rung>(emitter: Emitter, { parts }: Stretch<Rung>, emitRung: (rung: Rung) => Code): Code {
  const recent = new RecentBits(emitter);
  const wires: Local[] = [];
  return emitter.locals.scoped(() =>
    parts.map((part) => {
      // A rung that seldom writes is quicker with its branch.
      if ('circuit' in part && !part.circuit.hasBranch) {
        while (wires.length < part.circuit.gates.length) wires.push(emitter.temporary());
        return emitCircuit(part.circuit, recent, wires);
      }
      recent.forget();
      return 'rung' in part ? emitRung(part.rung) : emitter.locals.scoped(() => emitPack(emitter, part));
    }),
  );
}
