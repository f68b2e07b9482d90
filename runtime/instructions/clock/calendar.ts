// Clock data is the year, month, day, hour, minute, second and weekday; the extended form adds the millisecond.
import { Calendar, CALENDAR_FIELDS } from '../../scan/ports';
import type { Cpu } from '../cpu';
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { hasOddDigits } from '../support/digit-groups';

const { year, month, day, hour, minute, second, weekday, millisecond } = Calendar;
const FIELD_OF_WORD = Int32Array.of(year, month, day, hour, minute, second, weekday, millisecond);
const WORDS = 7;
const EXTENDED_WORDS = 8;

const wanted = new Int32Array(CALENDAR_FIELDS);

function readClock(d: Operand, words: number, cpu: Cpu): number {
  const now = cpu.special.calendar.read();
  for (let word = 0; word < words; word++) d.setInt(now[FIELD_OF_WORD[word]], word);
  return OK;
}

export const CALENDAR: readonly Declaration[] = [
  instruction({
    name: 'DATERD',
    section: '7.15.1',
    summary: 'Stores the year, month, day, hour, minute, second and weekday from d on.',
    operands: { d: writes('int', { length: WORDS }) },
    pulse: true,
    errors: [ErrorCode.outOfRange],
    run: ({ d }, cpu) => readClock(d, WORDS, cpu),
  }),
  instruction({
    name: 'DATEWR',
    section: '7.15.2',
    summary: "Sets the CPU's clock from the seven words at s. The system clock is left alone.",
    operands: { s: reads('int', { length: WORDS }) },
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange],
    run({ s }, cpu) {
      for (let word = 0; word < WORDS; word++) wanted[FIELD_OF_WORD[word]] = s.int(word);
      return cpu.special.calendar.write(wanted) ? OK : ErrorCode.badValue;
    },
  }),
  instruction({
    name: 'S.DATERD',
    section: '7.16.1',
    summary: 'Stores the year, month, day, hour, minute, second, weekday and millisecond from d on.',
    operands: { d: writes('int', { length: EXTENDED_WORDS, digits: true }) },
    pulse: true,
    errors: [ErrorCode.badDevice, ErrorCode.outOfRange],
    run: ({ d }, cpu) => (hasOddDigits(d) ? ErrorCode.badDevice : readClock(d, EXTENDED_WORDS, cpu)),
  }),
];
