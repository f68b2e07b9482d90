import type { Net, RungState } from '../../../../gateway/web/ladder/types';
import { forceWrite } from '../../../../runtime/scan/device-access';
import { elementsOf, ladderBench } from './ladder-bench';

function sketch(net: Net): string {
  if (!('parts' in net)) return net.operands[0]?.text ?? net.mnemonic;
  const parts = net.parts.map(sketch);
  return { series: parts.join(' '), parallel: `(${parts.join(' / ')})`, fork: `{${parts.join(' ; ')}}` }[net.kind];
}
const last = ({ elements }: RungState) => elements.at(-1);
const powers = (states: RungState[]) => states.map((state) => last(state).power);

test.each([
  ['LD X0|OR Y0|OR X2|ANI X1|OUT Y0', '(X0 / Y0 / X2) X1 Y0'],
  ['LD X0|LD X1|AND X2|LD X3|ORB|ANB|OUT Y0', 'X0 (X1 X2 / X3) Y0'],
  ['LD X0|MPS|AND X1|OUT Y0|MRD|OUT Y1|MPP|INV|OUT Y2', 'X0 {X1 Y0 ; Y1 ; INV Y2}'],
  ['LD X0|OUT Y0|AND X1|OUT Y1|OUT Y2', 'X0 {Y0 ; X1 {Y1 ; Y2}}'],
  ['LD X0|OUT Y0|OR X1|OUT Y1', '{X0 Y0 ; (X0 / X1) Y1}'],
])('%s is drawn as %s', (list, drawn) => {
  expect(ladderBench(list).rungs.map(({ net }) => sketch(net))).toEqual([drawn]);
});

test("another CPU's device shows no value of this one's", async () => {
  const yaml = 'programs: [main.il]\ncpus: {self: 1, peers: {2: "mc://127.0.0.1:5008"}}';
  const { rungs } = ladderBench('LD M0|DP.DDWR H3E1 D0 D100 W10 M10', yaml);
  const [, , own, other] = elementsOf(rungs[0].net)[1].operands;
  expect([own.isLive, other]).toEqual([true, { text: 'W10', isLive: false }]);
});

test('a CSV keeps its steps, statements, notes, pointers and comments', () => {
  const csv = [
    '"Step No.","Line Statement","Instruction","I/O(Device)","Blank","PI Statement","Note"',
    '"0","<b>Pump","","","","",""',
    '"7","","LD","X0F","","",""',
    '"8","","OUT","T3","","",""',
    '"","","","K-5","","",""',
    '"","","","","","","Wait"',
    '"12","","P1","","","",""',
    '"13","","END","","","",""',
  ];
  const { rungs, ladder } = ladderBench('', 'programs: [main.csv]\ncomments: [c.csv]', {
    'main.csv': csv.join('\r\n'),
    'c.csv': 'Device Name,Comment\nX00F,Float\nT3,Delay\nP1,Done\n',
  });
  expect(rungs).toMatchObject([
    {
      line: 3,
      step: 7,
      headings: [
        { kind: 'statement', text: '<b>Pump' },
        { kind: 'note', text: 'OUT T3 K-5: Wait' },
      ],
    },
    { line: 7, step: 12, headings: [{ kind: 'pointer', text: 'P1: Done' }] },
  ]);
  expect(elementsOf(rungs[0].net).flatMap(({ operands }) => operands)).toEqual([
    { text: 'X0F', name: 'X0F', comment: 'Float', isLive: true },
    { text: 'T3', name: 'T3', comment: 'Delay', isLive: true },
    { text: 'K-5', isLive: false },
  ]);
  expect(ladder.outline().rungs).toEqual([
    [4, 1, 2],
    [8, 1, 1],
  ]);
});

test('operands have the type that their instruction gives them, and a name that the device panel takes', async () => {
  const bench = ladderBench(
    'LD SM400|DMOV K70000 D0|EMOV E1.5 D2|$MOV "Hi" D4|MOV K-3 K4M0|MOV D0Z1 Speed|OUT C0 D9|AND C0|OUT Y0',
    'programs: [main.il]\nlabels: [g.st]',
    { 'g.st': 'VAR_GLOBAL Speed AT D100 : INT; END_VAR' },
  );
  const [{ elements }] = await bench.scan({ Z1: 9, D9: 4 });
  expect(elements.slice(1, 7).map(({ values }) => values.at(-1))).toEqual([70000, 1.5, 'Hi', -3, 4, 4]);
  expect(elements[6]).toMatchObject({ on: 1, values: [1, 4] });
  const operands = elementsOf(bench.rungs[0].net).flatMap(({ operands }) => operands);
  expect(operands.flatMap(({ name }) => name ?? [])).toEqual(
    'SM400 D0:dint D2:real D4:string K4M0 D0 Speed C0 D9 CS0 Y0'.split(' '),
  );
  expect(operands.find(({ text }) => text === 'Speed').device).toBe('D100');
});

test('an edge is unknown only where it could have been, and so is an index that changes later', async () => {
  const bench = ladderBench(
    'LDP M0|OUT M10|LDF M0|OUT M11|LD M0Z0|OUT M12|LD SM400|MOV K1 Z0|LD M0Z0|OUT M13|LD SM401|AND= @D0 K0|OUT M14',
  );
  expect(powers(await bench.scan({ M0: 1, M1: 0 }))).toEqual([null, 0, null, 1, 0, 0]);
});

test('rungs that may not have run claim no power, but show their devices', async () => {
  const bench = ladderBench('LD M0|CJ P0|OUT M9|LD M1|OUT M2|P0|LD M1|OUT M3|FEND|P1|LD M1|OUT M4|RET');
  expect(powers(await bench.scan({ M1: 1 }))).toEqual([0, 1, 1, 1, null, null]);
  const jumped = await bench.scan({ M0: 1, M1: 0 });
  expect(powers(jumped)).toEqual([null, null, 0, 1, null, null]);
  expect(jumped[1]).toMatchObject({ doubt: 'jumped', elements: [{ on: 0 }, { on: 1 }] });
  bench.machine.setMode('stop');
  expect(new Set((await bench.look()).map(({ doubt }) => doubt))).toEqual(new Set(['not-running']));
});

test('a program has power only while it is scanned, and sees its own local devices', async () => {
  const bench = ladderBench(
    'LD SM400|MOV K7 D0',
    'cpu: {local: [D0-D9]}\nprograms: [first.il, {file: main.il, run: standby}]',
    { 'first.il': 'LD M0\nPSCAN "MAIN"\nLD SM400\nMOV K1 D0' },
  );
  expect((await bench.scan())[0].doubt).toBe('not-scanned');
  await bench.scan({ M0: 1 });
  expect(last((await bench.scan())[0])).toMatchObject({ power: 1, values: [7, 7] });
  expect(elementsOf(bench.rungs[0].net)[1].operands[1].name).toMatch(/^main\/D0$/i);
});

test('a forced output shows at its coil, and not at its contacts', async () => {
  const bench = ladderBench('LD Y0|OUT Y0');
  bench.machine.write([forceWrite('Y', 0, 1)]);
  bench.forces.push({ device: 'Y0', value: 1 });
  expect((await bench.scan())[0].elements).toMatchObject([
    { on: 0, forced: [1] },
    { power: 0, on: 1, forced: [1] },
  ]);
});

test('master control turns the rail off, even for an INV', async () => {
  const bench = ladderBench('LD M0|MC N0 M1|LD M2|INV|OUT M3|MCR N0|LDI M2|OUT M4');
  const states = await bench.scan();
  expect(states.map(({ rail }) => rail)).toEqual([1, 0, 1, 1]);
  expect(powers(states)).toEqual([0, 0, 1, 1]);
});

test('what cannot be drawn is listed', async () => {
  const bench = ladderBench(`LD X0|${'MPS|LD X1|MPP|ORB|AND X2|'.repeat(16)}OUT Y0|LD M0|CHKST|LD X0|AND X1|CHK`);
  expect(bench.rungs.map(({ headings }) => headings)).toEqual([
    [{ kind: 'listing', text: expect.stringMatching(/^LD X0, MPS, .*OUT Y0$/) }],
    [{ kind: 'listing', text: 'CHKST, LD X0, AND X1' }],
  ]);
  expect((await bench.scan())[0]).toEqual({ rail: null, elements: [] });
});
