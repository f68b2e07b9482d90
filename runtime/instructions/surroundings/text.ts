import { Sm } from '../../scan/special-devices';
import { LONGEST_MESSAGE } from '../../surroundings/message-board';
import { COMMENT_BYTES, commentKey } from '../../surroundings/plan';
import { PRINTER_POINTS } from '../../surroundings/printer';
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import { Ascii } from '../support/strings';

/** On, PR and PRC print 16 characters, and COMRD ends its text with a 0. */
const SM_LENGTH = Sm.textLength;
const SHORT_TEXT = 16;
const { badValue, outOfRange } = ErrorCode;

const lines = writes('bit', { length: PRINTER_POINTS, devices: ['Y'] });

export const TEXT: readonly Declaration[] = [
  instruction({
    name: 'PR',
    section: '7.9.1',
    summary: 'Sends text s out on eight outputs from d, 30 ms a character, with a strobe and a busy flag after them.',
    operands: { s: reads('string'), d: lines },
    timing: 'rising',
    errors: [outOfRange],
    run({ s, d }, { memory, surroundings }) {
      const length = memory.sm(SM_LENGTH) ? Math.min(SHORT_TEXT, s.room()) : s.stringLength();
      if (length < 0) return outOfRange;
      if (length > 0) surroundings.startPrinting(d, length, s);
      return OK;
    },
  }),
  instruction({
    name: 'PRC',
    section: '7.9.2',
    summary: 'Sends the comment of device s out on the outputs from d, as PR does.',
    operands: { s: reads('any'), d: lines },
    timing: 'rising',
    errors: [],
    run({ s, d }, { memory, surroundings }) {
      const comment = surroundings.comments?.get(commentKey(s));
      if (surroundings.jobs.isBusy || !comment) return OK;
      surroundings.jobs.startCommentRead();
      surroundings.startPrinting(d, memory.sm(SM_LENGTH) ? SHORT_TEXT : COMMENT_BYTES, comment);
      return OK;
    },
  }),
  instruction({
    name: 'COMRD',
    section: '7.11.7',
    summary: 'Stores the comment of device s at d, filled with spaces to 32 characters.',
    operands: { s: reads('any'), d: writes('string') },
    pulse: true,
    errors: [outOfRange],
    run({ s, d }, { memory, surroundings }) {
      if (surroundings.jobs.isBusy) return OK;
      const isClosed = memory.sm(SM_LENGTH);
      if (d.room() < COMMENT_BYTES + (isClosed ? 1 : 0)) return outOfRange;
      const comment = surroundings.comments?.get(commentKey(s));
      for (let at = 0; at < COMMENT_BYTES; at++) d.setByte(comment ? comment[at] : Ascii.space, at);
      for (let at = COMMENT_BYTES; isClosed && at < Math.min(COMMENT_BYTES + 2, d.room()); at++) d.setByte(0, at);
      surroundings.jobs.startCommentRead();
      return OK;
    },
  }),
  instruction({
    name: 'UMSG',
    section: '7.18.20',
    summary: "Shows text s in the gateway's status and log. An empty text clears it.",
    operands: { s: reads('string') },
    errors: [badValue, outOfRange],
    run({ s }, { surroundings }) {
      const length = s.stringLength();
      if (length < 0) return outOfRange;
      if (length > LONGEST_MESSAGE) return badValue;
      surroundings.message.write(s, length);
      return OK;
    },
  }),
];
