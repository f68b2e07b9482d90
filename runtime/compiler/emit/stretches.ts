// The code of a stretch of bit logic. Every coil is stored at once.
import type { Circuit, Gate } from '../logic/circuit';
import type { Stretch } from '../logic/packing';
import type { Code, Local } from '../wasm/code';
import { i32, ONE, ZERO } from '../wasm/operations';
import type { Emitter } from './emitter';
import { emitPack } from './packs';

function emitCircuit({ gates, reads, writes }: Circuit, wires: readonly Local[]): Code {
  const emitGate = (gate: Gate): Code => {
    if (gate.kind === 'read') return i32.load8U(ZERO, reads[gate.input]);
    if (!('left' in gate)) return gate.kind === 'on' ? ONE : ZERO;
    const [left, right] = [wires[gate.left].get, wires[gate.right].get];
    // ARM has one instruction for this form.
    return gate.kind === 'andNot' ? i32.and(left, i32.xor(right, i32.const(-1))) : i32[gate.kind](left, right);
  };
  return [
    gates.map((gate, wire) => wires[wire].set(emitGate(gate))),
    [...writes].map(([address, wire]) => i32.storeBit(ZERO, wires[wire].get, address)),
  ];
}

export function emitStretch<Rung>(emitter: Emitter, { parts }: Stretch<Rung>, emitRung: (rung: Rung) => Code): Code {
  const wires: Local[] = [];
  return emitter.locals.scoped(() =>
    parts.map((part) => {
      // A rung that seldom writes is quicker with its branch.
      if ('circuit' in part && !part.circuit.hasBranch) {
        while (wires.length < part.circuit.gates.length) wires.push(emitter.temporary());
        return emitCircuit(part.circuit, wires);
      }
      return 'rung' in part ? emitRung(part.rung) : emitter.locals.scoped(() => emitPack(emitter, part));
    }),
  );
}
