// $+ and $MOV
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode } from '../error-codes';
import { binary } from '../support/binary';
import { emitJoin, emitStringCopy } from '../support/inline-strings';

export const STRING_TRANSFER: Declaration[] = [
  ...binary({
    name: '$+',
    st: ['STRINGPLUS'],
    section: '6.2.15',
    summary: 'Stores string s1 followed by string s2 in d.',
    inPlace: 'Appends string s to the string in d.',
    type: 'string',
    errors: [ErrorCode.outOfRange],
    emit: emitJoin,
  }),
  instruction({
    name: '$MOV',
    st: ['$MOV', 'STRINGMOV'],
    section: '6.4.4',
    summary: 'Copies string s to d; the two may overlap.',
    operands: { s: reads('string'), d: writes('string') },
    pulse: true,
    errors: [ErrorCode.outOfRange],
    emit: ({ s, d }, site) => emitStringCopy(s, d, site),
  }),
];
