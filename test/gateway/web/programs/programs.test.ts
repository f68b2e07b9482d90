import type { BuiltFrom } from '../../../../gateway/project/built-from';
import type { Project } from '../../../../gateway/project/project';
import { nameFrom } from '../../../../gateway/web/page/programs/name-patterns';
import { explanationTopic } from '../../../../gateway/web/programs/device-api';
import { bytesExtent } from '../../../../gateway/web/programs/extents';
import { programActivity } from '../../../../gateway/web/programs/program-api';
import type { DeviceView, Explanation, Listing } from '../../../../gateway/web/programs/types';
import { findUses } from '../../../../gateway/web/programs/uses';
import { RunningSources } from '../../../../gateway/web/sources/running-sources';
import { BLOCK_LENGTHS } from '../../../../runtime/compiler/block-lengths';
import { LIST_FORMS } from '../../../../runtime/instructions/catalog';
import { VirtualMachine } from '../../../../runtime/scan/virtual-machine';
import { projectOf } from '../../../support/virtual-gateway';
import { ApiRig } from '../api/rig';

// The thread needs the build, and has its turn in the system test.
jest.mock('../../../../gateway/web/programs/ask-sources', () => {
  const { QUERIES } = jest.requireActual('../../../../gateway/web/programs/queries');
  const { RunningSources } = jest.requireActual('../../../../gateway/web/sources/running-sources');
  const kept = new WeakMap();
  return {
    async askSources(project: Project, query: string, ...args: unknown[]) {
      if (!kept.has(project)) kept.set(project, new RunningSources(project.builtFrom));
      return QUERIES[query](kept.get(project), ...args);
    },
  };
});

function start(st: string, yaml = '', others = '') {
  const rig = new ApiRig();
  const { gateway } = rig;
  const project = projectOf(yaml, st, others);
  Object.assign(gateway, { project, machine: new VirtualMachine(project) });
  const device = async (name: string): Promise<DeviceView> =>
    (await rig.ask(`device?${new URLSearchParams({ name })}`)).json;
  return {
    rig,
    gateway,
    device,
    scan: () => gateway.machine.scan(1),
    /** Such as `w3 r4?`, where ? is "may". */
    uses: async (name: string) =>
      (await device(name)).uses.map(({ access, line, may }) => `${access[0]}${line}${may ? '?' : ''}`).join(' '),
    why: async (name: string) => (await explanationTopic.open(rig.api, { name }).next()) as Explanation,
    /** What stands beside each line, by its number. */
    async values(query = 'program=main') {
      const { from, lines }: Listing = (await rig.ask(`source?${query}`)).json;
      const get = (name: string) => gateway.get(name);
      const shown = lines.map(({ values }) =>
        values.map(({ name, shown }) => `${nameFrom(shown, get)}=${get(nameFrom(name, get) as string)}`).join(' '),
      );
      return Object.fromEntries(shown.map((text, at) => [from + at, text]));
    },
  };
}

const MODULE = 'modules: [{name: io, at: X20, buffer: 32, auto_refresh: [{G: 4, count: 2, to: D500}]}]';
const BLOCKS = `FUNCTION_BLOCK Valve VAR_INPUT Open : BOOL; END_VAR VAR_OUTPUT Moves : INT; END_VAR
  IF Open THEN Moves := Moves + 1; Y10 := TRUE; END_IF;
END_FUNCTION_BLOCK
FUNCTION Twice : INT VAR_INPUT D7 : INT; END_VAR
  Twice := D7 * 2 + D8;
END_FUNCTION
VAR a : Valve; row : ARRAY[1..3] OF Valve; i : INT := 2; delay : TON; END_VAR
a(Open := FALSE);
row[i](Open := TRUE);
D0 := Twice(4);
delay(IN := TRUE, PT := T#1s);`;

describe('cross references', () => {
  test("leave out another CPU's device, but not its index", async () => {
    const { uses, values } = start(
      'DP_DDWR(M0, H3E1, D0, W100, D7Z1, M10);\nDP_DDRD(M0, H3E1, D0, K4M32, W100, M10);',
      'cpus: {self: 1, peers: {2: "mc://127.0.0.1:5008"}}',
    );
    expect(await Promise.all(['D7', 'M32', 'Z1'].map(uses))).toEqual(['', '', 'r1']);
    expect(JSON.stringify(await values())).not.toMatch(/D7|M32/);
  });

  test('find a point through each of its aliases, and not its neighbours', async () => {
    const { uses, device } = start(`VAR_GLOBAL Motor AT Y10 : BOOL; Lamps AT Y10 : ARRAY[1..4] OF BOOL; END_VAR
      M0 := Motor;
      MOV(M1, D0, K4Y10);
      D0.A := Y11;
      DMOV(M1, D10, D20);
      IF M2 THEN ;
      ELSIF Lamps[2] THEN BMOV(TRUE, D30, 3, D40); END_IF;
      FOR D50 := 1 TO 2 DO ; END_FOR;
      SFT(M3, D60.0); (* Y10 in a comment *)`);
    const wanted = {
      ...{ Y10: 'w3 r2', Y11: 'w3 r4 r7', Y1F: 'w3', Y20: '', 'D0.A': 'w4 r3', 'D0.B': 'r3', D21: 'w5', D22: '' },
      ...{ D11: 'r5', D42: 'w7', D43: '', D50: 'w8', 'D59.F': 'w9 r9', 'D59.E': '' },
    };
    for (const [name, found] of Object.entries(wanted)) expect([name, await uses(name)]).toEqual([name, found]);
    expect((await device('Y10')).aliases).toEqual(['Motor', 'Lamps[1]']);
    expect((await device('Motor')).aliases).toEqual(['Y10', 'Lamps[1]']);
  });

  test('say "may" for what only the running program knows', async () => {
    const { uses } = start(`TYPE P : STRUCT x : INT; y : INT; END_STRUCT; END_TYPE VAR p : ARRAY[0..3] OF P; END_VAR
      Y0Z1 := TRUE;
      p[D0].x := 1;
      FMOV(TRUE, 0, D1, W10);
      SPD(TRUE, X0, 100, D5);`);
    const wanted = { Y55: 'w2?', Z1: 'r2', 'p[2].x': 'w3?', 'p[2].y': '', W10: 'w4', W99: 'w4?', W0F: '', D6: '' };
    for (const [name, found] of Object.entries(wanted)) expect([name, await uses(name)]).toEqual([name, found]);
  });

  test('join the parts of a timer, and both spellings of buffer memory', async () => {
    const st = `OUT_T(M0, TC1, 10);
      M1 := T1;
      D0 := TN1;
      TO(M2, D0, H2, 10, 2);
      D1 := U2\\G11;
      DFRO(M2, H2, D9, 1, D2);`;
    const { uses, device } = start(st, MODULE);
    const wanted = { T1: 'w1 r2 r3', TS1: 'w1 r2', TC1: 'w1', T2: '', 'U2\\G11': 'w4 r5 r6?', 'U2\\G12': 'r6?' };
    for (const [name, found] of Object.entries(wanted)) expect([name, await uses(name)]).toEqual([name, found]);
    expect((await device('T1')).parts).toEqual(['TS1', 'TC1', 'TN1']);
  });

  test('follow calls into functions and blocks, instance by instance', async () => {
    const { uses, device } = start(BLOCKS);
    const wanted = {
      'a.Moves': 'w2 r2',
      'row[3].Moves': 'w2? r2?',
      'a.Open': 'w8 r2',
      D8: 'r5',
      D7: '',
      'delay.Q': 'w11',
    };
    for (const [name, found] of Object.entries(wanted)) expect([name, await uses(name)]).toEqual([name, found]);
    expect((await device('row[3].Moves')).uses[0]).toMatchObject({ routine: 'Valve', instance: 'main.row[3]' });
  });

  test('name what is no program', async () => {
    const yaml = `${MODULE}\ngpio: {pins: {X0: {line: GPIO17}}}\nschedules: [{cron: "0 6 * * *", pulse: M5}]`;
    const { device } = start(';', yaml);
    const kinds = async (name: string) => (await device(name)).outside.map(({ access, kind }) => `${access} ${kind}`);
    expect(await Promise.all(['X0', 'X1', 'D501', 'D502', 'U2\\G5', 'M5'].map(kinds))).toEqual([
      ['write pin'],
      [],
      ['write auto-refresh'],
      [],
      ['read auto-refresh'],
      ['write schedule'],
    ]);
  });

  test('know only blocks that the instructions have', () => {
    for (const [mnemonic, lengths] of BLOCK_LENGTHS) {
      const operands = LIST_FORMS.get(mnemonic)?.[0].declaration.operands;
      for (const [name, length] of Object.entries(lengths)) {
        expect([mnemonic, name, operands?.[name]?.block]).toEqual([mnemonic, name, true]);
        if (typeof length !== 'number') expect(operands).toHaveProperty([length].flat()[0] as string);
      }
    }
  });
});

describe('the values beside Structured Text', () => {
  test('are those of the elements, members and widths that the line uses', async () => {
    const { values, scan } =
      start(`TYPE P : STRUCT x : INT; END_STRUCT; END_TYPE VAR p : ARRAY[1..3] OF P; i : INT; END_VAR
      i := 1;
      p[i + 1].x := 7;
      DMOV(TRUE, 70000, D0);
      Z1 := 10; Y10Z1 := TRUE;
      D5.A := T0;`);
    scan();
    expect(await values()).toMatchObject({ 3: 'p[2].x=7 i=1', 4: 'D0=70000', 5: 'Z1=10 Y1A=1', 6: 'D5.A=0 TS0=0' });
  });

  test("are those of the chosen instance, and never a function's own", async () => {
    const { values, scan } = start(BLOCKS);
    scan();
    expect(await values()).toMatchObject({ 2: 'Y10=1', 5: 'D8=0', 8: 'a.Moves=0', 9: 'row[2].Moves=1 i=2' });
    expect((await values('routine=Valve'))[2]).toBe('Open=0 Moves=0 Y10=1');
    expect((await values('routine=Valve&instance=main.row[2]'))[2]).toBe('Open=1 Moves=1 Y10=1');
  });

  test("are each program's own, and the rest of the project file stays unseen", async () => {
    const sub =
      '\n  - name: SUB # secret\n    st: | # secret\n      VAR n : INT; END_VAR\n      D0 := 2; n := 20; D9 := 5;';
    const { rig, values, scan, device } = start(
      'VAR n : INT; END_VAR\nD0 := 1; n := 10;',
      'cpu: {local: [D0-D3]} # secret',
      sub,
    );
    scan();
    expect((await values())[2]).toBe('D0=1 n=10');
    expect(await values('program=SUB')).toEqual({ 6: 'n=20', 7: 'D0=2 n=20 D9=5' });
    expect((await rig.ask('source?program=SUB')).text).not.toContain('secret');
    expect((await device('D0')).uses).toMatchObject([{ program: 'main' }]);
    expect(await device('SUB/D0')).toMatchObject({ parts: ['main/D0'], uses: [{ program: 'SUB', line: 7 }] });
  });

  test('stand with pieces that make up the line again', async () => {
    const st = "(* two\nlines *) IF X0 THEN $MOV(TRUE, '(*', D0); END_IF; // end";
    const { lines }: Listing = (await start(st).rig.ask('source?program=main')).json;
    expect(lines.map(({ pieces }) => pieces.map(({ text }) => text).join('')).join('\n')).toBe(st);
    const kinds = lines[1].pieces.flatMap(({ kind, isBit }) => kind ?? (isBit ? 'bit' : []));
    expect(kinds.join(' ')).toBe('comment keyword bit keyword call literal literal keyword comment');
  });
});

test('an output says why it is as it is', async () => {
  const st = 'Y10 := X0; PWM(TRUE, 5, 10, Y11); Y14 := X0; PSCAN(M0, "LATER");';
  const pins = 'gpio: {pins: {Y10: {line: GPIO17}, Y11: {line: GPIO27}, Y12: {line: GPIO22}, Y13: {line: GPIO23}}}';
  const { why, scan, gateway } = start(st, pins, '\n  - {name: LATER, run: standby, st: "Y13 := TRUE;"}');
  const causes = () => Promise.all(['Y10', 'Y11', 'Y12', 'Y13', 'Y14'].map(async (name) => (await why(name)).cause));
  scan();
  expect(await causes()).toEqual([null, 'pulse', 'no-writer', 'not-scanned', 'unwired']);
  gateway.set('M0', 1);
  scan();
  expect(programActivity(gateway)[1]).toEqual({ name: 'LATER', state: 'scan', scanned: true });
  expect((await why('Y13')).cause).toBeNull();
  await gateway.setMode('stop', 'a test');
  expect((await why('Y10')).text).toMatch(/^The CPU is in STOP \(on request\)/);
  expect(programActivity(gateway).map(({ scanned }) => scanned)).toEqual([false, false]);
});

test('an output on a lost module says so', async () => {
  const { why, gateway } = start('Y20 := TRUE;', MODULE);
  const status = gateway.status();
  gateway.status = () => ({ ...status, modules: [{ name: 'io', online: false }] });
  expect((await why('Y20')).text).toBe('Module io does not answer, so this output does not reach the field.');
});

test('a program that PLOADP brought is read from the bytes that were loaded', () => {
  const { origin } = projectOf('', 'Y10 := X0;').builtFrom as BuiltFrom;
  const loaded = [{ path: 'EXTRA.il', bytes: Buffer.from('LD X1\nOUT Y10\n') }];
  const sources = new RunningSources({ origin, changes: { unloaded: [0], loaded }, stateDir: '/state' });
  const { address } = sources.parsed.input.layout.devices.Y;
  expect(findUses(sources, { extents: [bytesExtent(address + 16, address + 17)] }).uses).toMatchObject([
    { program: 'EXTRA', line: 2, text: 'OUT Y10' },
  ]);
});

test('unknown names are refused', async () => {
  const { rig } = start(';');
  const asks = ['device?name=Nope', 'device?name=NO/D0', 'source?program=NO', 'source', 'source?program=main&from=0'];
  expect(await Promise.all(asks.map(async (url) => (await rig.ask(url)).status))).toEqual([409, 409, 404, 400, 400]);
});

test('a use in a ladder keeps the K, H and E of its constants', () => {
  const lines = ['MOV H1F D0', 'MOV K10 D0', 'EMOV E1.5 D0'];
  const { origin } = projectOf('', ';').builtFrom as BuiltFrom;
  const loaded = [{ path: 'EXTRA.il', bytes: Buffer.from(['LD X1', ...lines].join('\n')) }];
  const sources = new RunningSources({ origin, changes: { unloaded: [0], loaded }, stateDir: '/state' });
  const { address } = sources.parsed.input.layout.devices.D;
  expect(findUses(sources, { extents: [bytesExtent(address, address + 2)] }).uses.map(({ text }) => text)).toEqual(
    lines,
  );
});
