// Shift registers: runs of bits or words that move along their devices.
import type { InlineOperand, InlineSite } from '../../compiler/inline';
import { NOTHING, when, type Code } from '../../compiler/wasm/code';
import { i32, ZERO } from '../../compiler/wasm/operations';
import { Shape } from '../../memory/location';
import { instruction, modifies, reads, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { predictBits, predictBlocks, predictWithin } from '../support/blocks';
import { extent } from '../support/inline-blocks';
import { moveBytes } from '../support/inline-bytes';
import { WORD } from '../support/widths';
import { DIRECTIONS, letterOf, setCarry, SM_CARRY, type Direction } from './carry';

const MOST_BITS = 64;

const towards = (direction: Direction): string => (direction === 'right' ? 'towards d' : 'away from d');

/** Moves `n` points of a bit device, or `n` words, along by one. */
function emitStep(direction: Direction, n: InlineOperand, d: InlineOperand, site: InlineSite): Code {
  const isBits = d.shape === Shape.bits;
  const size = d.stride;
  const { check, bytes, known } = extent(n, site, d);
  const kept = i32.sub(bytes, i32.const(size));
  const first = d.address();
  const second = i32.add(first, i32.const(size));
  const last = i32.add(first, kept);
  const [to, from, leaving, vacated] =
    direction === 'right' ? [first, second, first, last] : [second, first, last, first];
  const step = [
    isBits ? setCarry(i32.load8U(leaving)) : NOTHING,
    moveBytes(site.functions, to, from, kept, known - size),
    (isBits ? i32.store8 : i32.store16)(vacated, ZERO),
  ];
  return [check, when(bytes, step)];
}

/** Moves `count` bits along by `distance`, which is 1 to `count`. Gives the last bit that left. */
function shiftBits(direction: Direction, d: Operand, count: number, distance: number): boolean {
  const first = direction === 'right' ? 0 : count - 1;
  const step = direction === 'right' ? 1 : -1;
  const lastOut = d.bit(first + step * (distance - 1));
  for (let done = 0; done < count; done++)
    d.setBit(done + distance < count ? d.bit(first + step * (done + distance)) : 0, first + step * done);
  return lastOut === 1;
}

const stepBits = (direction: Direction): Declaration =>
  instruction({
    name: `BSF${letterOf(direction)}`,
    section: '7.3.2',
    summary: `Moves n bits one place ${towards(direction)}. A 0 comes in, and the bit that leaves is SM700.`,
    operands: { n: reads('int'), d: modifies('bit', { block: true, countedBy: 'n' }) },
    listOrder: ['d', 'n'],
    pulse: true,
    errors: [ErrorCode.outOfRange],
    emit: ({ n, d }, site) => (d.shape === Shape.bits ? emitStep(direction, n, d, site) : site.callHost()),
    run({ n, d }) {
      const count = n.int();
      if (count < 0 || !d.holdsBits(count)) return ErrorCode.outOfRange;
      if (count > 0) d.memory.setSm(SM_CARRY, shiftBits(direction, d, count, 1));
      return OK;
    },
    predict: ({ n, d }, layout) => predictBits(n, layout, d),
  });

const slideBits = (direction: Direction): Declaration =>
  instruction({
    name: `SFTB${letterOf(direction)}`,
    section: '7.3.3',
    summary: `Moves n1 bits, 64 at most, n2 places ${towards(direction)}. Zeros come in, and the last bit out is SM700.`,
    operands: { n1: reads('int'), n2: reads('int'), d: modifies('bit', { block: true, countedBy: 'n1' }) },
    listOrder: ['d', 'n1', 'n2'],
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange],
    run({ n1, n2, d }) {
      const count = n1.int();
      if (count < 0 || count > MOST_BITS || n2.int() < 0) return ErrorCode.badValue;
      if (!d.holdsBits(count)) return ErrorCode.outOfRange;
      const distance = count === 0 ? 0 : n2.int() % count;
      if (distance > 0) d.memory.setSm(SM_CARRY, shiftBits(direction, d, count, distance));
      return OK;
    },
    predict: ({ n1, n2, d }, layout) =>
      predictWithin(n1, 0, MOST_BITS) || predictWithin(n2, 0) || predictBits(n1, layout, d),
  });

const stepWords = (direction: Direction): Declaration =>
  instruction({
    name: `DSF${letterOf(direction)}`,
    section: '7.3.4',
    summary: `Moves n words one place ${towards(direction)}. A 0 comes in.`,
    operands: { n: reads('int'), d: modifies('int', { block: true }) },
    listOrder: ['d', 'n'],
    pulse: true,
    errors: [ErrorCode.outOfRange],
    emit: ({ n, d }, site) => emitStep(direction, n, d, site),
    predict: ({ n, d }, layout) => predictBlocks(WORD, n, layout, d),
  });

const slideWords = (direction: Direction): Declaration =>
  instruction({
    name: `SFTW${letterOf(direction)}`,
    section: '7.3.5',
    summary: `Moves n1 words n2 places ${towards(direction)}. Zeros come in.`,
    operands: { n1: reads('int'), n2: reads('int'), d: modifies('int', { block: true }) },
    listOrder: ['d', 'n1', 'n2'],
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange],
    run({ n1, n2, d }) {
      const { words } = d.memory;
      const count = n1.int();
      const distance = Math.min(n2.int(), count);
      if (distance < 0) return ErrorCode.badValue;
      if (!d.holds(count)) return ErrorCode.outOfRange;
      const start = d.address >> 1;
      const end = start + count;
      if (direction === 'right') words.copyWithin(start, start + distance, end).fill(0, end - distance, end);
      else words.copyWithin(start + distance, start, end - distance).fill(0, start, start + distance);
      return OK;
    },
    predict: ({ n1, n2, d }, layout) =>
      predictWithin(n1, 0) || predictWithin(n2, 0) || predictBlocks(WORD, n1, layout, d),
  });

export const BLOCK_SHIFTS: Declaration[] = [stepBits, slideBits, stepWords, slideWords].flatMap((shift) =>
  DIRECTIONS.map(shift),
);
