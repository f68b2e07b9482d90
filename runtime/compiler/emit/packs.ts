// The vector code of a pack. Each lane is a byte that holds 0 or 1, as a bit does in memory.
import type { Gate, Wire } from '../logic/circuit';
import { LANES, type Fetch, type Store } from '../logic/lanes';
import type { Pack } from '../logic/packing';
import { NOTHING, ValueType, type Code, type Local } from '../wasm/code';
import { ZERO } from '../wasm/operations';
import { i16x8, i32x4, i64x2, i8x16, v128 } from '../wasm/vectors';
import type { Emitter } from './emitter';

/** As an index of `swizzle`, it gives 0 with no further instruction on any processor. */
const NO_BYTE = 0x80;
const LANE_SIZES = { 1: i8x16, 2: i16x8, 4: i32x4, 8: i64x2 } as Record<number, Pick<typeof i8x16, 'storeLane'>>;

function emitFetches(fetches: readonly Fetch[]): Code {
  return fetches.reduce<Code>((soFar, fetch) => {
    switch (fetch.kind) {
      case 'repeat':
        return i8x16.loadSplat(ZERO, fetch.address);
      case 'whole':
        return v128.load(ZERO, fetch.address);
      case 'lane':
        return i8x16.loadLane(ZERO, soFar, fetch.lane, fetch.address);
      case 'pick': {
        // V8 builds the pattern of a `shuffle` on the stack each time, which is far slower.
        const picked = i8x16.swizzle(
          v128.load(ZERO, fetch.address),
          v128.const(fetch.bytes.map((at) => at ?? NO_BYTE)),
        );
        return soFar === NOTHING ? picked : v128.or(soFar, picked);
      }
    }
  }, NOTHING);
}

function emitStore({ address, lane, bytes }: Store, vector: Code): Code {
  return bytes === LANES
    ? v128.store(ZERO, vector, address)
    : LANE_SIZES[bytes].storeLane(ZERO, vector, lane / bytes, address);
}

export function emitPack(emitter: Emitter, { gates, inputs, outputs }: Pack): Code {
  const wires: Local[] = gates.map(() => emitter.temporary(ValueType.v128));
  const valueOf = (wire: Wire): Code => wires[wire].get;
  const emitGate = (gate: Gate): Code => {
    if (gate.kind === 'read') return emitFetches(inputs[gate.input]);
    if ('left' in gate) return v128[gate.kind](valueOf(gate.left), valueOf(gate.right));
    return v128.const(Array<number>(LANES).fill(gate.kind === 'on' ? 1 : 0));
  };
  return [
    gates.map((gate, wire) => wires[wire].set(emitGate(gate))),
    outputs.map(({ wire, stores }) => stores.map((store) => emitStore(store, valueOf(wire)))),
  ];
}
