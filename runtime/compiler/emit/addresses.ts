// Works out a place's address, with every range check that it needs.
import { stretchAt } from '../../cpus/areas';
import { ErrorCode } from '../../instructions/error-codes';
import type { IndexRegister } from '../../memory/device-syntax';
import { FILE_BLOCK_POINTS } from '../../memory/devices';
import { FIXED_AREAS } from '../../memory/layout';
import { Shape } from '../../memory/location';
import { Register } from '../../memory/registers';
import type { Origin, Place } from '../ir';
import { extent, spreadOf } from '../places';
import { block, branchIf, call, NOTHING, select, when, type Code } from '../wasm/code';
import { i32, ONE, ZERO } from '../wasm/operations';
import type { Emitter } from './emitter';
import { emitValue } from './expressions';
import { readRegister } from './supervision';

/** A place whose address is `base + offset` once `setup` has run. All but `setup` may be used any number of times. */
export interface Located {
  readonly place: Place;
  readonly setup: Code;
  readonly base: Code;
  readonly offset: number;
  readonly start: Code;
  readonly end: Code;
}

/** A wide index beyond this cannot reach any point, and multiplying it could wrap round to one. */
const LARGEST_INDEX = 1 << 28;

export function plus(base: Code, offset: number): Code {
  if (base === ZERO) return i32.const(offset);
  return offset === 0 ? base : i32.add(base, i32.const(offset));
}

export const addressOf = ({ base, offset }: Located): Code => plus(base, offset);

function indexValue({ number, wide }: IndexRegister): Code {
  return (wide ? i32.load : i32.load16)(ZERO, FIXED_AREAS.Z.address + 2 * number);
}

interface Root {
  readonly setup: Code;
  readonly base: Code;
  /** Set where the bounds of the area are known only at run time. */
  readonly start?: Code;
  readonly end?: Code;
}

function failOnFault(emitter: Emitter, faultAddress: number): Code {
  return when(readRegister(faultAddress), emitter.fail(readRegister(faultAddress)));
}

function moduleRoot(emitter: Emitter, { unit, index }: Extract<Origin, { kind: 'module' }>, word: number): Root {
  const { cpus } = emitter.unit.input.layout;
  const [base, end] = [emitter.temporary(), emitter.temporary()];
  const start = cpus ? emitter.temporary() : undefined;
  const isAt = (head: number): Code => i32.eq(indexValue(index), i32.const(head / 16 - unit));
  const modules = emitter.unit.input.layout.modules.filter(({ bufferWords }) => bufferWords > 0);
  const setup = block((found) => [
    modules.map(({ head, buffer, faultAddress }) =>
      when(isAt(head), [
        failOnFault(emitter, faultAddress),
        base.set(i32.const(buffer.address)),
        start?.set(base.get) ?? NOTHING,
        end.set(i32.const(buffer.end)),
        branchIf(ONE, found),
      ]),
    ),
    (cpus ?? []).map((cpu) => {
      const stretch = stretchAt(cpu, word);
      if (!stretch || !start) return when(isAt(cpu.head), emitter.fail(ErrorCode.outOfRange));
      return when(isAt(cpu.head), [
        base.set(i32.const(cpu.buffer.address)),
        start.set(i32.const(stretch.address)),
        end.set(i32.const(stretch.end)),
        branchIf(ONE, found),
      ]);
    }),
    emitter.fail(ErrorCode.noModule),
  ]);
  return { setup, base: base.get, start: start?.get, end: end.get };
}

function root(emitter: Emitter, place: Place): Root {
  const { origin } = place;
  switch (origin.kind) {
    case 'fixed':
      return {
        setup: origin.faultAddress === undefined ? NOTHING : failOnFault(emitter, origin.faultAddress),
        base: ZERO,
      };
    case 'instance':
      return { setup: NOTHING, base: emitter.instance };
    case 'failing':
      return { setup: emitter.fail(origin.code), base: ZERO };
    case 'module':
      return moduleRoot(emitter, origin, place.address / 2);
    case 'file-block': {
      const base = readRegister(Register.fileBlockOffset);
      const { points, end } = emitter.unit.input.layout.devices.ZR;
      if (points % FILE_BLOCK_POINTS === 0) return { setup: NOTHING, base };
      const blockEnd = plus(base, place.end);
      return { setup: NOTHING, base, end: select(i32.lt(blockEnd, i32.const(end)), blockEnd, i32.const(end)) };
    }
    case 'indirect': {
      const [base, end] = [emitter.temporary(), emitter.temporary()];
      const setup = [
        end.set(
          call(
            emitter.unit.cpu.endOfWords,
            base.tee(emitValue(emitter, { kind: 'load', type: origin.pointer.type, place: origin.pointer })),
          ),
        ),
        when(i32.eqz(end.get), emitter.fail(ErrorCode.outOfRange)),
        base.set(i32.shl(base.get, ONE)),
      ];
      return { setup, base: base.get, end: end.get };
    }
  }
}

export function refreshDirect(emitter: Emitter, located: Located, device: 'DX' | 'DY', points: Code): Code {
  if (located.place.reference?.device !== device) return NOTHING;
  const { refreshInputs, refreshOutputs } = emitter.unit.cpu;
  const first = plus(located.base, located.offset - FIXED_AREAS[device === 'DX' ? 'X' : 'Y'].address);
  return call(device === 'DX' ? refreshInputs : refreshOutputs, first, points);
}

/** Whether a store there may replace whole words of buffer memory. A bit must not insist on the rest of its word. */
export function mayBeBuffer(emitter: Emitter, { origin, shape }: Place): boolean {
  if (shape !== Shape.words) return false;
  if (origin.kind === 'indirect') return emitter.unit.input.layout.modules.some(({ bufferWords }) => bufferWords > 0);
  return origin.kind === 'module' || (origin.kind === 'fixed' && origin.faultAddress !== undefined);
}

export function noteBufferWrite(emitter: Emitter, located: Located, bytes: Code): Code {
  return mayBeBuffer(emitter, located.place)
    ? call(emitter.unit.cpu.noteBufferWrite, addressOf(located), bytes)
    : NOTHING;
}

/** Whether it can end beyond its device or array even with every subscript in range. */
export function overruns(place: Place, bytes = extent(place)): boolean {
  return place.address + bytes + spreadOf(place.subscripts.slice(place.outerSubscripts)) > place.end;
}

/** `bytes` is how much of it will be touched. Error 4101 is raised unless all of that lies in its device or array. */
export function locate(emitter: Emitter, place: Place, bytes = extent(place)): Located {
  const origin = root(emitter, place);
  const setup = [origin.setup];
  const outOfRange = (condition: Code): number => setup.push(when(condition, emitter.fail(ErrorCode.outOfRange)));
  let { base } = origin;
  let bounds = base;
  let offset = place.address;
  for (const [position, subscript] of place.subscripts.entries()) {
    const { value, from, count, stride } = subscript;
    const next = emitter.temporary();
    setup.push(next.set(plus(emitValue(emitter, value), -from)));
    if (!emitter.inRange?.has(subscript)) outOfRange(i32.geU(next.get, i32.const(count)));
    const distance = stride === 1 ? next.get : i32.mul(next.get, i32.const(stride));
    setup.push(next.set(base === ZERO ? distance : i32.add(base, distance)));
    base = next.get;
    if (position < place.outerSubscripts) bounds = base;
  }
  const start = origin.start ?? plus(bounds, place.start);
  const end = origin.end ?? plus(bounds, place.end);
  if (place.index) {
    const index = indexValue(place.index);
    if (place.index.wide) outOfRange(i32.geU(plus(index, LARGEST_INDEX), i32.const(2 * LARGEST_INDEX)));
    const address = emitter.temporary();
    setup.push(address.set(i32.add(plus(base, offset), i32.mul(index, i32.const(place.index.stride)))));
    [base, offset] = [address.get, 0];
  }
  const room = place.end - place.start - bytes;
  if (place.index && !origin.end && room >= 0) outOfRange(i32.gtU(i32.sub(base, start), i32.const(room)));
  else if (place.index || origin.end || overruns(place, bytes)) {
    // An address too large for an i32 would wrap, and lies outside every area anyway.
    if (offset + bytes > emitter.unit.input.layout.bytes) [base, offset] = [ZERO, -1];
    outOfRange(i32.or(i32.lt(plus(base, offset), start), i32.gt(plus(base, offset + bytes), end)));
  }
  const located = { place, setup, base, offset, start, end };
  setup.push(refreshDirect(emitter, located, 'DX', i32.const(bytes)));
  return located;
}
