// Reads and writes of a located place, in each of its shapes.
import { sizeOf, type DataType } from '../../memory/data-types';
import { Shape } from '../../memory/location';
import type { Accessor } from '../inline';
import { ValueType, type Code } from '../wasm/code';
import { f32, f64, i32, i64, memory, ONE, ZERO } from '../wasm/operations';
import { plus, type Located } from './addresses';
import type { Emitter } from './emitter';
import { variableKey } from './loop-locals';

type Cell = Pick<typeof i32, 'load' | 'store'>;

const BYTE: Cell = { load: i32.load8U, store: i32.store8 };
const CELLS: Partial<Record<string, Cell>> = {
  BOOL: BYTE,
  INT: { load: i32.load16, store: i32.store16 },
  WORD: { load: i32.load16U, store: i32.store16 },
  REAL: f32,
  LREAL: f64,
};

export function valueTypeOf({ kind }: DataType): ValueType {
  return kind === 'REAL' ? ValueType.f32 : kind === 'LREAL' ? ValueType.f64 : ValueType.i32;
}

/** Brings the result of 32-bit arithmetic into the range of a 16-bit type. */
export function wrapped({ kind }: DataType, code: Code): Code {
  if (kind === 'INT') return i32.extend16(code);
  return kind === 'WORD' ? i32.and(code, i32.const(0xffff)) : code;
}

/** The offset of a load or store cannot be negative. */
const at = (base: Code, offset: number): [Code, number] => (offset < 0 ? [plus(base, offset), 0] : [base, offset]);

// One multiplication moves the low bit of each byte into adjacent bits.
const GATHER_4 = i32.const(0x01020408);
const GATHER_8 = i64.const(0x0102040810204080n);
/** The eight points of each byte. */
const SPREAD_BYTES = Uint8Array.from({ length: 256 * 8 }, (_, at) => (at >> (3 + (at & 7))) & 1);

function gather(base: Code, offset: number, digits: number): Code {
  const code: Code[] = [];
  for (let digit = 0; digit < digits; digit += 2) {
    const from = at(base, offset + 4 * digit);
    const bits =
      digit + 1 < digits
        ? i32.fromI64(i64.shrU(i64.mul(i64.load(...from), GATHER_8), i64.const(56)))
        : i32.shrU(i32.mul(i32.load(...from), GATHER_4), i32.const(24));
    code.push(digit === 0 ? bits : i32.or([], i32.shl(bits, i32.const(4 * digit))));
  }
  return code;
}

function scatter(emitter: Emitter, base: Code, offset: number, digits: number, value: Code): Code {
  const bits = emitter.temporary();
  const table = emitter.unit.storage.constant(SPREAD_BYTES);
  const stores: Code[] = [];
  for (let digit = 0; digit < digits; digit += 2) {
    const [address, distance] = at(base, offset + 4 * digit);
    const row = i32.shl(i32.and(i32.shrU(bits.get, i32.const(4 * digit)), i32.const(0xff)), i32.const(3));
    const { load, store } = digit + 1 < digits ? i64 : i32;
    stores.push(store(address, load(row, table), distance));
  }
  return [bits.set(value), stores];
}

function wordBit(emitter: Emitter, { base, offset, place }: Located): Accessor {
  const byte = (element: number): [Code, number] => at(base, offset + ((place.detail + element) >> 3));
  const shift = (element: number): number => (place.detail + element) & 7;
  return {
    get: (element = 0) => i32.and(i32.shrU(i32.load8U(...byte(element)), i32.const(shift(element))), ONE),
    set(value, element = 0) {
      const bit = emitter.temporary();
      const [address, distance] = byte(element);
      const others = i32.and(i32.load8U(address, distance), i32.const(~(1 << shift(element))));
      return [
        bit.set(value),
        i32.store8(address, i32.or(others, i32.shl(bit.get, i32.const(shift(element)))), distance),
      ];
    },
  };
}

export function accessor(emitter: Emitter, located: Located): Accessor {
  const { base, offset } = located;
  const { shape, detail, type } = located.place;
  if (shape === Shape.wordBit) return wordBit(emitter, located);
  if (shape === Shape.digits) {
    return {
      get(element = 0) {
        const bits = gather(base, offset + element * detail * 4, detail);
        return type.kind === 'INT' && detail === 4 ? i32.extend16(bits) : bits;
      },
      set: (value, element = 0) => scatter(emitter, base, offset + element * detail * 4, detail, value),
    };
  }
  const { load, store } = CELLS[type.kind] ?? i32;
  const local = emitter.loopLocals?.locals.get(variableKey(located.place) ?? '');
  if (local) {
    return {
      get: () => local.get,
      set: (value) =>
        emitter.loopLocals?.defersStores
          ? local.set(wrapped(type, value))
          : store(base, local.tee(wrapped(type, value)), offset),
    };
  }
  return {
    get: (element = 0) => load(...at(base, offset + element * sizeOf(type))),
    set(value, element = 0) {
      const [address, distance] = at(base, offset + element * sizeOf(type));
      return store(address, value, distance);
    },
  };
}

/** `memory.copy` and `memory.fill` call into the engine, which costs more than a few stores. */
const LARGEST_UNROLLED = 64;

function pieces(bytes: number, move: (cell: Cell, distance: number) => Code): Code {
  const code: Code[] = [];
  let done = 0;
  for (const [cell, size] of [
    [i64, 8],
    [i32, 4],
    [BYTE, 1],
  ] as const)
    for (; done + size <= bytes; done += size) code.push(move(cell, done));
  return code;
}

type Address = Pick<Located, 'base' | 'offset'>;

export function clearBytes({ base, offset }: Address, bytes: number): Code {
  if (bytes > LARGEST_UNROLLED) return memory.fill(plus(base, offset), ZERO, i32.const(bytes));
  return pieces(bytes, (cell, distance) => cell.store(base, cell === i64 ? i64.const(0) : ZERO, offset + distance));
}

/** For two runs that are the same or apart. */
export function copyBytes(to: Address, from: Address, bytes: number): Code {
  if (bytes > LARGEST_UNROLLED)
    return memory.copy(plus(to.base, to.offset), plus(from.base, from.offset), i32.const(bytes));
  return pieces(bytes, (cell, distance) =>
    cell.store(to.base, cell.load(from.base, from.offset + distance), to.offset + distance),
  );
}
