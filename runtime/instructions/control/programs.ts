// Program control (7.17).
import type { ProgramState } from '../../scan/activity';
import { NONE } from '../../scan/status';
import type { Cpu } from '../cpu';
import { contacts, instruction, reads, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';

const NAMED = { operands: { s: reads('string') }, errors: [ErrorCode.noFile, ErrorCode.outOfRange] };

/** The program's number, or minus the error. */
function findProgram(name: Operand, cpu: Cpu): number {
  const length = name.stringLength();
  if (length < 0) return -ErrorCode.outOfRange;
  const program = cpu.programs.names.find(name, length);
  return program === NONE ? -ErrorCode.noFile : program;
}

function change(name: string, section: string, state: ProgramState, summary: string): Declaration {
  return instruction({
    ...NAMED,
    name,
    section,
    summary,
    pulse: true,
    errors: state === 'low-speed' ? [...NAMED.errors, ErrorCode.badCheck] : NAMED.errors,
    turnsCoilsOff: state === 'turning-off',
    run({ s }, cpu) {
      const program = findProgram(s, cpu);
      if (program < 0) return -program;
      if (state === 'low-speed' && cpu.programs.hasCheck[program]) return ErrorCode.badCheck;
      cpu.programs.wish(program, state);
      return OK;
    },
  });
}

export const PROGRAMS: readonly Declaration[] = [
  change(
    'PSTOP',
    '7.17.1',
    'standby',
    'Puts the program named s on standby after this scan; its coils keep their state.',
  ),
  change(
    'POFF',
    '7.17.2',
    'turning-off',
    'Runs the program named s once more with its coils off, then puts it on standby.',
  ),
  change('PSCAN', '7.17.3', 'scan', 'Runs the program named s in every scan, from the next one.'),
  change('PLOW', '7.17.4', 'low-speed', 'Runs the program named s as a low-speed program, from the next scan.'),
  ...contacts('PCHK', 'PCHK', {
    ...NAMED,
    section: '7.17.5',
    summary: 'Conducts unless the program named s is on standby.',
    run({ s }, cpu) {
      const program = findProgram(s, cpu);
      if (program < 0) return -program;
      return cpu.programs.stateOf(program) === 'standby' ? 0 : 1;
    },
  }),
];
