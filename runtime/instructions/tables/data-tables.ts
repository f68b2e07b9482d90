// A data table is a count followed by that many words. Positions count from 1.
import { instruction, modifies, reads, writes, type Declaration, type KnownOperand } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { predictWithin } from '../support/blocks';

const MAX_ENTRIES = 32767;

function insert(table: Operand, position: number, value: number): number {
  const count = table.int();
  if (count < 0 || count === MAX_ENTRIES || position > count + 1 || !table.holds(count + 2))
    return ErrorCode.outOfRange;
  const head = table.address >> 1;
  if (position <= count) table.memory.words.copyWithin(head + position + 1, head + position, head + count + 1);
  table.setInt(value, position);
  table.setInt(count + 1);
  return OK;
}

function remove(table: Operand, position: number, taken: Operand): number {
  const count = table.int();
  if (count === 0) return ErrorCode.badValue;
  if (count < 0 || position > count || !table.holds(count + 1)) return ErrorCode.outOfRange;
  const value = table.int(position);
  const head = table.address >> 1;
  if (position < count) table.memory.words.copyWithin(head + position, head + position + 1, head + count + 1);
  table.setInt(0, count);
  table.setInt(count - 1);
  taken.setInt(value);
  return OK;
}

const table = modifies('int', { block: true });
const common = { pulse: true, errors: [ErrorCode.badValue, ErrorCode.outOfRange] };
const atPosition = {
  ...common,
  section: '7.7.4',
  listOrder: ['s', 'd', 'n'] as const,
  predict: ({ n }: { n: KnownOperand }): number => predictWithin(n, 1),
};

export const DATA_TABLES: readonly Declaration[] = [
  instruction({
    ...common,
    name: 'FIFW',
    section: '7.7.1',
    summary: 'Adds s to the end of the table whose count is in d.',
    operands: { s: reads('int'), d: table },
    errors: [ErrorCode.outOfRange],
    run: ({ s, d }) => insert(d, d.int() + 1, s.int()),
  }),
  instruction({
    ...common,
    name: 'FIFR',
    section: '7.7.2',
    summary: 'Takes the oldest entry out of table d and puts it in s.',
    operands: { s: writes('int'), d: table },
    run: ({ s, d }) => remove(d, 1, s),
  }),
  instruction({
    ...common,
    name: 'FPOP',
    section: '7.7.3',
    summary: 'Takes the newest entry out of table d and puts it in s.',
    operands: { s: writes('int'), d: table },
    run: ({ s, d }) => remove(d, d.int(), s),
  }),
  instruction({
    ...atPosition,
    name: 'FDEL',
    summary: 'Takes entry n out of table d, puts it in s, and closes the gap.',
    operands: { s: writes('int'), n: reads('int'), d: table },
    run: ({ s, n, d }) => (n.int() < 1 ? ErrorCode.badValue : remove(d, n.int(), s)),
  }),
  instruction({
    ...atPosition,
    name: 'FINS',
    summary: 'Makes s entry n of table d, and moves the later entries along.',
    operands: { s: reads('int'), n: reads('int'), d: table },
    run: ({ s, n, d }) => (n.int() < 1 ? ErrorCode.badValue : insert(d, n.int(), s.int())),
  }),
];
