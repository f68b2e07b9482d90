// Instructions that read switches and keys.
import { instruction, modifies, reads, writes, type Declaration, type KnownOperand } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import { hexDigit, NOT_A_DIGIT } from '../strings/digits';
import { commandChanged } from './calls';
import { drive, DRIVEN_WORDS, releaseDriven } from './driven-bits';

const COLUMNS = 16;
const LEAST_ROWS = 2;
const MOST_ROWS = 8;
const Matrix = { command: DRIVEN_WORDS, row: DRIVEN_WORDS + 1, words: DRIVEN_WORDS + 2 } as const;

/** For `predict`: whether it is known to be neither this device nor its direct form. */
const isOtherThan = (name: 'X' | 'Y', { device }: KnownOperand): boolean =>
  device !== undefined && device !== name && device !== `D${name}`;

const matrix = instruction({
  name: 'MTR',
  section: '6.8.10',
  summary: 'Reads n rows of 16 switches from s into d2, one row a scan, selecting each with an output from d1.',
  operands: {
    s: reads('bit', { block: true }),
    n: reads('int'),
    d1: writes('bit', { block: true }),
    d2: writes('bit', { block: true }),
  },
  listOrder: ['s', 'd1', 'd2', 'n'],
  timing: 'every-scan',
  stateWords: Matrix.words,
  errors: [ErrorCode.outOfRange],
  run({ s, n, d1, d2 }, cpu, call) {
    const { state, command } = call;
    const { X, Y } = cpu.memory.layout.devices;
    const rows = n.int();
    if (command) {
      if (!s.liesIn(X) || !d1.liesIn(Y)) return ErrorCode.outOfRange;
      if (rows < LEAST_ROWS || rows > MOST_ROWS) return OK;
      if (!s.holdsBits(COLUMNS) || !d1.holdsBits(rows) || !d2.holdsBits(rows * COLUMNS)) return ErrorCode.outOfRange;
    }
    const starts = commandChanged(call, Matrix.command);
    if (!command) return OK;
    // The row that the last scan selected has had a whole scan to settle.
    let row = state.int(Matrix.row);
    if (starts || row >= rows) row = 0;
    else {
      cpu.refreshInputs(s.address - X.address, COLUMNS);
      for (let column = 0; column < COLUMNS; column++) d2.setBit(s.bit(column), row * COLUMNS + column);
      row = (row + 1) % rows;
    }
    state.setInt(row, Matrix.row);
    releaseDriven(state);
    drive(state, d1, 0, rows, 1 << row);
    cpu.refreshOutputs(d1.address - Y.address, rows);
    return OK;
  },
  release: releaseDriven,
  predict: ({ s, d1 }) => (isOtherThan('X', s) || isOtherThan('Y', d1) ? ErrorCode.outOfRange : OK),
});

/** KEY's strobe follows the eight inputs of the character. */
const STROBE = 8;
const MOST_DIGITS = 8;
const ENTER = 0x0d;

const isDigitCount = (count: number): boolean => count >= 1 && count <= MOST_DIGITS;

const keypad = instruction({
  name: 'KEY',
  section: '7.18.7',
  summary: 'Collects up to n hexadecimal digits, strobed in as ASCII at s, in d1, and then turns d2 on.',
  operands: {
    s: reads('bit', { block: true }),
    n: reads('int'),
    d1: modifies('int', { block: true }),
    d2: modifies('bit'),
  },
  timing: 'every-scan',
  stateWords: 1,
  errors: [ErrorCode.badValue, ErrorCode.outOfRange],
  run({ s, n, d1, d2 }, { memory }, { command, state }) {
    const strobe = s.holdsBits(STROBE + 1) ? s.bit(STROBE) : 0;
    const isStrobed = strobe > state.int();
    state.setInt(strobe);
    if (!command) return OK;
    if (!s.liesIn(memory.layout.devices.X) || !isDigitCount(n.int())) return ErrorCode.badValue;
    if (!s.holdsBits(STROBE + 1) || !d1.holds(3)) return ErrorCode.outOfRange;
    if (!isStrobed || d2.bit() || d1.uint() >= n.int()) return OK;
    const character = memory.gather(s.address, STROBE);
    const digit = hexDigit(character);
    if (digit !== NOT_A_DIGIT) {
      d1.setInt((d1.int(2) << 4) | (d1.uint(1) >> 12), 2);
      d1.setInt((d1.int(1) << 4) | digit, 1);
      d1.setInt(d1.int() + 1);
    }
    if (character === ENTER || d1.int() === n.int()) d2.setBit(1);
    return OK;
  },
  predict: ({ s, n }) => (isOtherThan('X', s) || !isDigitCount(n.constant ?? 1) ? ErrorCode.badValue : OK),
});

export const PANELS: readonly Declaration[] = [matrix, keypad];
