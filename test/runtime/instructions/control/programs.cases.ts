import { fails, stepped } from '../../../support/instruction-cases';
import { list, NORMAL_AND_BOUNDARY as BOTH, waveform } from '../../../support/waveforms';

const WORKER = list('LD SM400, INC D0, OUT Y0, SET Y1');
const withWorker = (st: string, worker = {}) => ({
  programs: [
    { name: 'Main', st: `${st} M0 := LDPCHK(TRUE, "WORKER");` },
    { name: 'Worker', list: WORKER, ...worker },
  ],
});
const CONTACTS = ['LDPCHK', 'ANDPCHK', 'ORPCHK'];

export default [
  stepped(
    'PSTOP and PSCAN act from the next scan, and coils keep their state',
    { PSTOP: BOTH, PSCAN: BOTH },
    {
      ...withWorker('PSTOP(X0, "worker"); PSCANP(X1, "Worker.QPG");'),
      steps: waveform({ X0: '011000', X1: '000100' }, { D0: '122234', Y0: '111111', M0: '110011' }),
    },
  ),
  stepped(
    'POFF gives one scan with the coils off, even while its command stays on',
    { POFF: BOTH },
    {
      ...withWorker('POFF(X0, "Worker");'),
      steps: waveform({ X0: '01111' }, { D0: '12222', Y0: '11000', Y1: '11111', M0: '11100' }),
    },
  ),
  stepped(
    'POFF leaves a standby program alone',
    { POFF: BOTH },
    {
      ...withWorker('SET(SM402, Y0); POFF(TRUE, "Worker");', { run: 'standby' }),
      steps: [{ scan: 3 }, { expect: { Y0: 1, M0: 0 } }],
    },
  ),
  stepped(
    'a program that PLOW started runs after the others',
    { PLOW: BOTH },
    {
      programs: [{ name: 'Slow', run: 'standby', st: 'D1 := D0;' }, { st: 'D0 := D0 + 1; PLOWP(X0, "Slow");' }],
      steps: waveform({ X0: '0100' }, { D1: '0034' }),
    },
  ),
  stepped(
    'PLOW refuses a program that has CHK',
    { PLOW: [4235] },
    {
      ...withWorker('PLOW(TRUE, "Worker");', { run: 'standby', list: list('LD M5, CHKST, LD X0, CHK') }),
      steps: [{ scan: 1 }, { expect: { SD0: 4235 } }],
    },
  ),
  stepped(
    'PSTOP ends a fixed-scan program, until the next RUN',
    { PSTOP: BOTH },
    {
      ...withWorker('EI(TRUE); PSTOPP(D0 = 2, "Worker");', { run: 'fixed', every: '5ms' }),
      steps: [
        { wait: '50ms' },
        { expect: { D0: 2, M0: 0 } },
        { mode: 'stop' },
        { mode: 'run' },
        { wait: '11ms' },
        { expect: { D0: 4, M0: 1 } },
      ],
    },
  ),
  ...['PSTOP', 'POFF'].map((name) =>
    stepped(
      `${name} releases the program's pulse output`,
      { [name]: BOTH },
      {
        ...withWorker(`${name}(X0, "Worker");`, { list: list('LD SM400, PWM K90 K100 Y5') }),
        steps: [
          { wait: '10ms' },
          { expect: { Y5: 1 } },
          { set: { X0: 1 } },
          { scan: 2 },
          { expect: { Y5: 0 } },
          { measure: { device: 'Y5', during: '300ms', pulses: 0 } },
        ],
      },
    ),
  ),
  stepped(
    'the PCHK contacts join a rung, and know names in any script',
    Object.fromEntries(CONTACTS.map((name) => [name, BOTH])),
    {
      programs: [
        { name: '搬送', list: list('LDPCHK "搬送", OUT M0, ANDPCHK "Spare", OUT M1, LD SM401, ORPCHK "搬送", OUT M2') },
        { name: 'Spare', run: 'standby', list: WORKER },
      ],
      steps: [{ scan: 1 }, { expect: { M0: [1, 0, 1] } }],
    },
  ),
  ...['PSTOP', 'POFF', 'PSCAN', 'PLOW', ...CONTACTS].flatMap((name) => [
    fails(`${name} "NOBODY"`, {}, 2410),
    fails(`${name} D12287`, { D12287: 'H4141' }, 4101),
  ]),
];
