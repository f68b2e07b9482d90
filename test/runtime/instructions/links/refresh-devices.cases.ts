import { fails, stepped } from '../../../support/instruction-cases';
import { LINKS } from '../../../support/links';

const setting = { links: LINKS, modules: [{ name: 'local', at: 'X20', buffer: 8 }] };
const withLocals = { ...setting, cpu: { local: ['M500-M599', 'D500-D599'] } };
const control = (station: number, type: number, offset: number) => ({ D0: [station, type], 'D2:dint': offset });

/** `rangeEnd` is the offset at which station 4's first range of outputs ends. */
function errorsOf(name: string, data: string, last: string, local: string, rangeEnd: number) {
  const line = (unit = 'H8', count = 'K2', device = data, done = 'M100') =>
    `${name} ${unit} D0 ${device} ${count} ${done}`;
  const good = control(4, 2, 0);
  return [
    fails(line('H2'), good, 4002, setting),
    fails(line('H8', 'K2', local), good, 4004, withLocals),
    fails(line('H8', 'K2', data, 'M500'), good, 4004, withLocals),
    fails(line('HFF'), good, 4101, setting),
    fails(line(), control(4, 0, 0), 4101, setting),
    fails(line(), control(4, 4, 0), 4101, setting),
    fails(line(), control(4, 2, -1), 4101, setting),
    fails(line('H8', 'K0'), good, 4101, setting),
    fails(line('H8', 'K2147483647'), good, 4101, setting),
    fails(line('H8', 'K2', last), good, 4101, setting),
    fails(line('H8', 'K2', data, 'M8191'), good, 4101, setting),
    ...[0, 5, 121].map((station) => fails(line(), control(station, 2, 0), 4102, setting)),
    fails(line('HA'), control(17, 2, 0), 4150, setting),
    fails(line('H10'), good, 4150, setting),
    fails(line(), control(120, 2, 0), 4151, setting),
    fails(line(), control(4, 2, 2147483647), 4151, setting),
    fails(line(), control(4, 2, rangeEnd - 1), 4151, setting),
    fails(line(), control(0, 3, 0x1ff), 4151, setting),
  ];
}

const once = (line: string) => `LD M0\n${line}\nLD SM739\nOUT M1`;
const start = (values) => [{ set: { M0: 1, ...values } }, { scan: 1 }];
const DONE = { M100: [1, 0], SM739: 0, M1: 1 };

function moves(name: string, aspect: 'normal' | 'boundary', operands: string, before, after) {
  return stepped(
    `${name} ${operands} with ${JSON.stringify(before)}`,
    { [name]: [aspect] },
    {
      ...setting,
      list: once(`${name.replace('S.', 'SP.')} H8 D0 ${operands} M100`),
      steps: [
        { scan: 1 },
        ...start(before),
        { expect: { ...after, ...DONE } },
        { scan: 1 },
        { expect: { M100: [0, 0], M1: 0 } },
      ],
    },
  );
}

export default [
  ...errorsOf('S.REFDVWRB', 'M10', 'M8191', 'M510', 32),
  ...errorsOf('S.REFDVRDB', 'M10', 'M8191', 'M510', 32),
  ...errorsOf('S.REFDVWRW', 'D10', 'D12287', 'D510', 16),
  ...errorsOf('S.REFDVRDW', 'D10', 'D12287', 'D510', 16),
  fails('S.REFDVWRW H8 D0 K2M16 K1 M100', control(4, 2, 0), 4004, setting),
  fails('S.REFDVRDW H8 D0 K4M17 K1 M100', control(4, 2, 0), 4004, setting),

  moves('S.REFDVWRB', 'normal', 'M10 K3', { ...control(4, 2, 0x18), M10: [1, 0, 1, 1] }, { Y1077: [0, 1, 0, 1, 0] }),
  moves('S.REFDVWRB', 'boundary', 'D10.F K2', { ...control(4, 2, 38), D10: [-32768, 1] }, { M2105: [0, 1, 1, 0] }),
  moves('S.REFDVWRB', 'boundary', 'M2100 K3', { ...control(4, 2, 33), M2100: [1, 0, 1] }, { M2100: [1, 1, 0, 1] }),
  moves('S.REFDVWRW', 'normal', 'D10 K2', { ...control(4, 2, 3), D10: [7, -8, 9] }, { W1162: [0, 7, -8, 0] }),
  moves('S.REFDVWRW', 'boundary', 'K4M16 K2', { ...control(4, 2, 18), K4M16: 5, K4M32: 6 }, { W1202: [5, 6, 0] }),
  moves('S.REFDVWRW', 'boundary', 'W1161 K3', { ...control(4, 2, 0), W1160: [1, 2, 3, 4] }, { W1160: [2, 3, 4, 4] }),
  moves('S.REFDVRDB', 'normal', 'M10 K3', { ...control(4, 1, 0x18), X1078: [1, 0, 1, 1] }, { M10: [1, 0, 1, 0] }),
  moves('S.REFDVRDB', 'boundary', 'M10 K1', { ...control(120, 1, 7), X1087: 1 }, { M10: [1, 0] }),
  moves('S.REFDVRDW', 'normal', 'D10 K2', { ...control(4, 1, 3), W1063: [7, -8, 9] }, { D10: [7, -8, 0] }),
  moves('S.REFDVRDW', 'boundary', 'W1161 K3', { ...control(4, 2, 0), W1160: [1, 2, 3, 4] }, { W1160: [1, 1, 2, 3] }),
  moves('S.REFDVRDW', 'boundary', 'D10 K1', control(999, 3, 0x40), { D10: 2 }),

  stepped(
    'the ST forms of S.REFDV take their operands in the same order',
    {},
    {
      ...setting,
      st: `SP_REFDVWRB(M0, H8, D0, M10, 1, M100); S_REFDVWRW(M1, H8, D0, D10, 1, M100);
      S_REFDVRDB(M2, H8, D0, M20, 1, M100); SP_REFDVRDW(M3, H8, D0, D20, 1, M100);`,
      steps: [
        { set: { ...control(4, 2, 1), M10: 1, D10: 77 } },
        ...[
          [1, 0, 0, 0],
          [0, 1, 0, 0],
          [0, 0, 1, 0],
          [0, 0, 0, 1],
        ].flatMap((M0) => start({ M0 })),
        { expect: { Y1061: 1, W1161: 77, M20: 1, D20: 77 } },
      ],
    },
  ),
  stepped(
    'a second S.REFDV in one scan does nothing',
    {},
    {
      ...setting,
      list: 'LD M0\nSP.REFDVWRW H8 D0 D10 K1 M100\nSP.REFDVWRW H8 D0 D11 K1 M102',
      steps: [...start({ ...control(4, 2, 0), D10: [1, 2] }), { expect: { W1160: 1, M100: [1, 0, 0, 0] } }],
    },
  ),
  stepped(
    'S.REFDV to a lost station moves nothing and completes with an error',
    {},
    {
      ...setting,
      list: once('SP.REFDVWRB H8 D0 M10 K1 M100'),
      steps: [
        { disconnect: 'net2-4' },
        ...start({ ...control(4, 2, 0), M10: 1 }),
        { expect: { M100: [1, 1], SM0: 0 } },
        { reconnect: 'net2-4' },
        { scan: 1 },
        { expect: { M100: [0, 0], Y1060: 0 } },
      ],
    },
  ),
  stepped(
    'S.REFDV does nothing in a fixed-scan program',
    {},
    {
      ...setting,
      programs: [
        { name: 'main', list: 'EI' },
        { name: 'fast', run: 'fixed', every: '2ms', list: 'LD SM400\nS.REFDVWRW H8 D0 D10 K1 M100\nINC D20' },
      ],
      steps: [
        { set: { ...control(4, 2, 0), D10: 1 } },
        { scan: 9 },
        { expect: { D20: { min: 2, max: 5 }, W1160: 0, M100: 0 } },
      ],
    },
  ),
];
