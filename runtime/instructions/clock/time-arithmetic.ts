// A time is an hour, a minute and a second. The extended form goes on with an unused word and the millisecond.
import { DAY_MS, isInRange, millisecondOfDay, splitTime } from '../../scan/calendar-clock';
import { Calendar, CALENDAR_FIELDS } from '../../scan/ports';
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { hasOddDigits } from '../support/digit-groups';

const WORDS = 3;
const MILLISECOND_WORD = 4;
const NOT_A_TIME = -1;
const errors = [ErrorCode.badValue, ErrorCode.outOfRange];

const fields = new Int32Array(CALENDAR_FIELDS);

/** Milliseconds since midnight, or NOT_A_TIME. */
function readTime(s: Operand, extended: boolean): number {
  for (let word = 0; word < WORDS; word++) if (!isInRange(Calendar.hour + word, s.int(word))) return NOT_A_TIME;
  const ms = extended ? s.int(MILLISECOND_WORD) : 0;
  return isInRange(Calendar.millisecond, ms) ? millisecondOfDay(s.int(0), s.int(1), s.int(2), ms) : NOT_A_TIME;
}

function writeTime(d: Operand, ms: number, extended: boolean): number {
  splitTime(ms, fields);
  for (let word = 0; word < WORDS; word++) d.setInt(fields[Calendar.hour + word], word);
  if (extended) d.setInt(fields[Calendar.millisecond], MILLISECOND_WORD);
  return OK;
}

function arithmetic(symbol: '+' | '-', extended: boolean, section: string): Declaration {
  const time = { length: extended ? MILLISECOND_WORD + 1 : WORDS, digits: extended };
  const adds = symbol === '+';
  return instruction({
    name: `${extended ? 'S.' : ''}DATE${symbol}`,
    st: [`${extended ? 'S_' : ''}DATE${adds ? 'PLUS' : 'MINUS'}`],
    section,
    summary: `Stores the time s1 ${symbol} s2 in d, to the ${extended ? 'millisecond' : 'second'}, wrapping at midnight.`,
    operands: { s1: reads('int', time), s2: reads('int', time), d: writes('int', time) },
    pulse: true,
    errors: extended ? [ErrorCode.badDevice, ...errors] : errors,
    run({ s1, s2, d }) {
      if (hasOddDigits(s1) || hasOddDigits(s2) || hasOddDigits(d)) return ErrorCode.badDevice;
      const left = readTime(s1, extended);
      const right = readTime(s2, extended);
      if (left === NOT_A_TIME || right === NOT_A_TIME) return ErrorCode.badValue;
      return writeTime(d, (left + (adds ? right : DAY_MS - right)) % DAY_MS, extended);
    },
  });
}

const isSecondOfDay = (seconds: number): boolean => seconds >= 0 && seconds < DAY_MS / 1000;

export const TIME_ARITHMETIC: readonly Declaration[] = [
  arithmetic('+', false, '7.15.3'),
  arithmetic('-', false, '7.15.4'),
  arithmetic('+', true, '7.16.2'),
  arithmetic('-', true, '7.16.3'),
  instruction({
    name: 'SECOND',
    section: '7.15.5',
    summary: 'Stores the hour, minute and second at s in d as a number of seconds.',
    operands: { s: reads('int', { length: WORDS }), d: writes('dint') },
    pulse: true,
    errors,
    run({ s, d }) {
      const ms = readTime(s, false);
      if (ms === NOT_A_TIME) return ErrorCode.badValue;
      d.setDint((ms / 1000) | 0);
      return OK;
    },
  }),
  instruction({
    name: 'HOUR',
    section: '7.15.6',
    summary: 'Splits s seconds into an hour, a minute and a second from d on.',
    operands: { s: reads('dint'), d: writes('int', { length: WORDS }) },
    pulse: true,
    errors,
    run: ({ s, d }) => (isSecondOfDay(s.dint()) ? writeTime(d, s.dint() * 1000, false) : ErrorCode.badValue),
    predict: ({ s }) => (s.constant === undefined || isSecondOfDay(s.constant) ? OK : ErrorCode.badValue),
  }),
];
