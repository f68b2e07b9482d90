import { fails, stepped } from '../../support/instruction-cases';
import { TransferBench } from '../../support/transfer-bench';

const CPUS = { cpus: { self: 1, peers: { 2: 'mc://127.0.0.1:5008' } } };
const LOCAL = { ...CPUS, cpu: { local: ['M10-M11', 'D300-D399'] } };
const series = (count: number, first = 1) => Array.from({ length: count }, (_, at) => first + at);
const on = (line: string) => `LD M0\n${line}`;
/** Gives the command for one scan, and runs up to the scan in which the completion shows. */
const once = (set, outcome) => [
  { set: { ...set, M0: 1 } },
  { scan: 1 },
  { set: { M0: 0 } },
  { until: { M10: 1 }, within: '2ms' },
  { expect: { SM0: 0, ...outcome } },
  { scan: 1 },
  { expect: { M10: [0, 0] } },
];
const DONE = { M11: 0, D0: 0 };
const failed = (status: number) => ({ M11: 1, D0: status });

/** Each device as the program writes it, and as a scenario does. */
const DEVICES = [
  ...['D7', 'W1F', 'SW10', 'ZR40000', 'R5', 'SD1900', 'TN3', 'CN4', 'STN2'].map((name) => [name, name]),
  ...['K4M16', 'K4L32', 'K4B1F0', 'K4F16', 'K4SB20', 'K4X20', 'K4Y30', 'K4SM1600'].map((name) => [name, name]),
  ['T3', 'TN3'],
  ['C4', 'CN4'],
  ['ST2', 'STN2'],
].flatMap(([written, name]) => [
  [written, name],
  [`"${written}"`, name],
]);

const BAD_STRINGS = ['', 'D', '100', 'D1Z0', 'D0.1', 'D1F', 'Q5', 'M0', 'K4M8', 'K2M0', 'K4D0', 'Z0', 'D 1', 'D-1'];

function casesOf(name: 'D.DDWR' | 'D.DDRD') {
  const isWrite = name === 'D.DDWR';
  const line = (other = 'W10', { n = 'H3E1', s1 = 'D0', own = 'D100', d2 = 'M10' } = {}) =>
    [name, n, s1, ...(isWrite ? [own, other] : [other, own]), d2].join(' ');
  const moves = (other: string, values: number[], own = 'D100', set = {}) => {
    const [from, to] = isWrite ? [own, `cpu2.${other}`] : [`cpu2.${other}`, own];
    return once({ ...set, D0: [-1, values.length], [from]: values }, { ...DONE, [to]: values });
  };
  const each = (title: string, aspect: 'normal' | 'boundary', list: string, steps: unknown[]) =>
    stepped(`${name} ${title}`, { [name]: [aspect] }, { ...CPUS, list, steps });
  return [
    stepped(
      `${name} moves words in ST, between labels`,
      { [name]: ['normal'] },
      {
        ...CPUS,
        st: `VAR control : ARRAY[0..1] OF INT := [0, 2]; own : ARRAY[0..1] OF INT := [5, 6]; done : ARRAY[0..1] OF BOOL;
             other : STRING[8] := " w10 "; END_VAR
             DP_${name.slice(2)}(M0, H3E1, control, ${isWrite ? 'own, other' : 'other, own'}, done);
             INC(done[0] AND NOT done[1], D9); D10 := own[1];`,
        steps: [
          { set: { 'cpu2.W10': [7, 8, 9], M0: 1 } },
          { scan: 10 },
          { expect: { D9: 1, D10: isWrite ? 6 : 8, 'cpu2.W10': isWrite ? [5, 6, 9] : [7, 8, 9] } },
        ],
      },
    ),
    each(
      'reaches each device, by device and by string',
      'normal',
      DEVICES.map(([written], at) => `LD M0\nAND= D2 K${at}\n${line(written)}`).join('\n'),
      DEVICES.flatMap(([, device], at) => moves(device, [0x1200 + at], 'D100', { D2: at })),
    ),
    stepped(
      `${name} takes the name that a STRING label holds, though that lies on a device`,
      { [name]: ['boundary'] },
      {
        ...CPUS,
        st: `VAR other AT D500 : STRING[8]; END_VAR other := "W10";
             DP_${name.slice(2)}(M0, H3E1, D0, ${isWrite ? 'D100, other' : 'other, D100'}, M10);`,
        steps: [...moves('W10', [5]), { expect: { 'cpu2.D500': 0 } }],
      },
    ),
    each('moves 100 words', 'boundary', on(line()), [
      ...moves('W10', series(100)),
      { expect: { D200: 0, 'cpu2.W74': 0 } },
    ]),
    each('moves bit devices by 16', 'normal', on(line('K4B10', { own: 'K4M32' })), moves('K4B10', [-2, 3], 'K4M32')),
    each('follows an index and the block of R', 'boundary', `LD SM400\nRSET K1\n${on(line('R2Z0', { n: 'D5' }))}`, [
      ...moves('ZR5', [4], 'D100', { Z0: 3, D5: 0x3e1 }),
    ]),
    each('completes with an error for no words', 'boundary', on(line()), once({}, failed(isWrite ? 0x1080 : 0x1081))),
    each(
      'completes with an error past the end of the other CPU',
      'boundary',
      on(line('"D12287"')),
      once({ D1: 2, D100: 5 }, { ...failed(0x1001), D100: 5, 'cpu2.D12287': 0 }),
    ),
    each('completes with an error while the other CPU is lost', 'boundary', on(line()), [
      { disconnect: 'cpu2' },
      ...once({ D1: 1, D100: 5 }, { ...failed(0x1f01), D100: 5 }),
      { reconnect: 'cpu2' },
      { scan: 5 },
      { expect: { 'cpu2.W10': 0 } },
      ...moves('W10', [6]),
    ]),
    fails(line(), { D1: 1 }, 4350),
    ...['H3E0', 'H3E2', 'H3E4', 'H3DF', 'K2'].map((n) => fails(line('W10', { n }), { D1: 1 }, 4350, CPUS)),
    stepped(`${name} is an error once the other CPU has said that it does not know it`, { [name]: [4351] }, () => {
      const bench = new TransferBench(`${name.replace('.', 'P_')}(M0, H3E1, D0, D100, D100, M10);`);
      bench.set({ D1: 1 }).pulse('M0').answer(0xc059).scan();
      expect(bench.get('M11', 'D0:uint', 'SD0')).toEqual([1, 0xc059, 0]);
      expect(bench.pulse('M0').get('SD0')).toEqual([4351]);
    }),
    ...['Z0', 'M0', 'D5.1', 'K4M8', 'K2M0', 'K4V0', 'K4DY0'].map((other) => fails(line(other), { D1: 1 }, 4353, CPUS)),
    ...['K4M8', 'K3M32'].map((own) => fails(line('W10', { own }), { D1: 1 }, 4353, CPUS)),
    fails(line(), { D1: 1 }, 4353, LOCAL),
    fails(line('W10', { s1: 'U2\\G0' }), {}, 4353, { ...CPUS, modules: [{ name: 'unit', at: 'X20', buffer: 8 }] }),
    fails(line('W10', { s1: 'D300', d2: 'M20' }), {}, 4353, LOCAL),
    ...(isWrite ? [...BAD_STRINGS, 'D16777216'] : ['D1Z0']).map((text) =>
      fails(line(`"${text}"`), { D1: 1 }, 4354, CPUS),
    ),
    ...[101, -1].map((count) => fails(line(), { D1: count }, 4355, CPUS)),
    fails(line('W1FFF'), { D1: 2 }, 4101, CPUS),
    fails(line('W10', { own: 'D12287' }), { D1: 2 }, 4101, CPUS),
  ];
}

export default [...casesOf('D.DDWR'), ...casesOf('D.DDRD')];
