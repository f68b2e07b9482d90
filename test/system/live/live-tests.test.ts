import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { request } from '../../../gateway/control/client';
import { MAIN } from '../../support/build';
import { cleanUp, Rungate, startGateway, temporaryProject, waitFor, type RunningGateway } from '../../support/gateway';
import { mcUrlOf, resultsOf, MC_SERVER } from './live-runs';

const PROJECT = {
  'rungate.yaml': `format: 1
name: bench
programs: [main.st]
plant: plant.st
cpu: {watchdog: 2s}
${MC_SERVER}
modules:
  - { name: tank, at: X20, profile: q64ad, online: M900, channels: [{ input: 0 }] }
  - { name: scale, at: X40, port: /dev/null }
board: sim
`,
  'main.st': `VAR_GLOBAL Go AT X0 : BOOL; Lamp AT Y10 : BOOL; Blip : BOOL; Next : BOOL; Presses AT D0 : INT; Table : ARRAY[0..2] OF INT; END_VAR
Lamp := Go; Next := Blip; PLS(Go, Blip); INC(Blip, Presses); M1 := TRUE;
OUT_T(X1, TC0, 1); Y11 := TS0;
IF SM402 THEN M2 := X3; END_IF;`,
  'plant.st': 'VAR_GLOBAL Level : INT := 100; END_VAR U2\\G11 := Level;',
};

let gateway: RunningGateway;
let url: string;

beforeAll(async () => {
  gateway = await startGateway(PROJECT, { sim: true });
  url = await mcUrlOf(gateway);
}, 60_000);
beforeEach(() => gateway.mode('reset'));
afterAll(cleanUp);

/** Each case is the inside of a flow mapping. */
function scenarios(...cases: string[]) {
  const text = `project: ${gateway.dir}\ncases:\n${cases.map((each) => `  - {${each}}\n`).join('')}`;
  return join(temporaryProject({ 'a.scenario.yaml': text }), 'a.scenario.yaml');
}
const start = (target: string, ...cases: string[]) =>
  new Rungate(['test', scenarios(...cases), '--live', target, '--yes', '--json']);
const forces = async () => (await gateway.status()).forces.map(({ device }) => device);
const passed = expect.objectContaining({ passed: true });
const failed = (message: RegExp) =>
  expect.objectContaining({ passed: false, skipped: false, message: expect.stringMatching(message) });
const skipped = (message: RegExp) =>
  expect.objectContaining({ skipped: true, message: expect.stringMatching(message) });

test('against a gateway, steps mean what they do on the virtual clock', async () => {
  const file = scenarios(
    'steps: [set: {Go: 1}, expect: {Lamp: 0}, {until: {Blip: 1}, within: 5s}, expect: {Next: 0, Lamp: 1}, scan: 1, expect: {Blip: 0, Next: 1}]',
    'steps: [scan: 2, set: {M1: 0}, expect: {M1: 0}, scan: 1, expect: {M1: 1}]',
    'steps: [set: {Table: [1, 2, 3]}, stuck: {Lamp: 1}, scan: 2, expect: {Table: [1, 2, 3], Lamp: 1}, release: all, scan: 2, expect: {Lamp: 0}]',
    'steps: [set: {X3: 1, D0: 9, Y15: 1}, restart: true, scan: 2, expect: {M2: 1, D0: 0, Y15: 0}]',
    'steps: [receive: {module: scale, text: "7kg\\r\\n"}, {until: {X43: 1}, within: 5s}, expect: {"U4\\\\G1537:string": 7kg}]',
    'steps: [set: {U4\\G1024: 1, "U4\\\\G1025:string": T, Y40: 1}, {until: {X40: 1}, within: 5s}, sent: {module: scale, frames: [T]}]',
    'steps: [disconnect: tank, {until: {M900: 0}, within: 5s}]',
    'steps: [{until: {M900: 1}, within: 5s}, set: {U2\\G11: 7}, scan: 5, expect: {U2\\G11: 7}]',
    'steps: [{until: {U2\\G11: 100}, within: 5s}, mode: stop, expect: {SD203: H22}]',
    'steps: [set: {Go: 1}, {until: {Lamp: 1}, within: 5s}]',
    'always: [NOT Y11], steps: [set: {X1: 1}, wait: 1min]',
  );
  const runs = [[], ['--live', gateway.dir, '--yes']].map((more) => new Rungate(['test', file, '--json', ...more]));
  for (const run of runs) expect(await resultsOf(run)).toEqual([...Array(10).fill(passed), failed(/NOT Y11: broken/)]);
  expect(runs[1].stderr).toMatch(
    /Drives: +Y10, Y15, Y40\nForces: +Go \(X0\)[^]*Unplugs: +tank\nStarts: [^]*left in STOP/,
  );
  expect(await gateway.status()).toMatchObject({ mode: 'stop', forces: [] });
  const blind = start(gateway.dir, 'steps: [expect: {Lamp: 0}]', 'steps: [set: {Go: 1}, expect: {Lamp: 0}, mode: run]');
  expect(await resultsOf(blind)).toEqual([failed(/CPU is in STOP/), failed(/CPU is in STOP/)]);
});

test('trains are played and edges are stamped by the rig', async () => {
  const run = start(
    gateway.dir,
    'steps: [set: {D0: 0}, pulses: {device: Go, count: 3, high: 100ms, low: 100ms}, expect: {Presses: 3, Go: 0}]',
    'steps: [bounce: {device: Go, to: 1, count: 3, during: 12ms}, scan: 2, expect: {Lamp: 1}]',
    'steps: [response: {set: {X1: 1}, until: {Y11: 1}, min: 90ms, max: 5s}, expect: {Y11: 1}]',
    'steps: [scan: 2, response: {set: {X1: 1}, until: {Y11: 1}, max: 20ms}]',
    'steps: [measure: {device: SM411, during: 1s, pulses: {min: 4, max: 6}}]',
    'steps: [measure: {device: SM411, during: 500ms, pulses: 0}]',
  );
  expect(await resultsOf(run)).toEqual([
    passed,
    passed,
    passed,
    failed(/Y11: expected 1 within 20ms of X1/),
    passed,
    failed(/expected 0, got [23]/),
  ]);
  expect(await forces()).toEqual([]);
});

test('over MC protocol, what polling cannot show is skipped or fails', async () => {
  const run = start(
    url,
    'steps: [set: {Go: 1}, scan: 2, expect: {Lamp: 1, Presses: 1}, release: Go, {until: {Lamp: 0}, within: 5s}]',
    'steps: [pulses: {device: Go, count: 1, high: 400ms, low: 400ms}, expect: {Presses: 2}]',
    'steps: [set: {X3: 1, D0: 9}, restart: true, scan: 2, expect: {X3: 1, D0: 0}]',
    'steps: [set: {Lamp: 1}, wait: 1min, expect: {Lamp: 0}]',
    'steps: [{until: {Lamp: 1}, within: 50ms}]',
    'steps: [{until: {M1: 1}, within: 1us}]',
    'steps: [set: {Y15: 1}, expect: {Blip: 0}]',
    'steps: [set: {Y15: 1}, measure: {device: Y10, during: 1s, pulses: 0}]',
    'steps: [pulses: {device: Go, count: 1, high: 2ms, low: 2ms}, expect: {Y10: 0}]',
    'always: [M1], steps: [wait: 1ms]',
  );
  expect(await resultsOf(run)).toEqual([
    ...[passed, passed, passed],
    ...[/Y10 did not stay at 1/, /Polls were up to \d+ms apart/, /too coarse/].map(failed),
    ...[/Blip is not assigned to a device/, /can miss an edge/, /shorter than 20ms/, /every scan/].map(skipped),
  ]);
  expect(await gateway.read('X0', 'X3', 'Y15')).toEqual({ X0: 0, X3: 0, Y15: 0 });
});

test('a run in which every case is skipped fails, and says why', async () => {
  await request(gateway.dir, 'force', { values: [['Y1F', '0']] });
  const run = start(
    gateway.dir,
    'st: "Y10 := TRUE;", steps: [expect: {Y10: 0}]',
    'cpu: {scan: 5ms}, steps: [expect: {Y10: 0}]',
    'steps: [restart: true, expect: {Y10: 0}]',
  );
  expect(await resultsOf(run)).toEqual([/inline program/, /the case's cpu/, /end the forces on Y1F/].map(skipped));
  expect(await run.exited).toBe(1);
});

describe('consent', () => {
  const file = () => scenarios('steps: [set: {D5: 7, Y15: 1}, expect: {D5: 7}]');

  test('with no terminal, --yes is required', async () => {
    const report = join(temporaryProject({ 'r.xml': 'earlier' }), 'r.xml');
    const run = new Rungate(['test', file(), '--live', gateway.dir, '--json', '--junit', report]);
    expect([await run.exited, run.stdout]).toEqual([2, '']);
    expect(run.stderr).toMatch(/Project: +bench, in RUN\nI\/O: +simulated[^]*Drives: +Y15\n[^]*give --yes/);
    expect(readFileSync(report, 'utf8')).toBe('earlier');
    expect(await gateway.read('D5')).toEqual({ D5: 0 });
  });

  test.each([
    ['\n', 1, 0],
    ['y\n', 0, 7],
  ])('on a terminal, the answer %j gives status %i', async (answer, status, D5) => {
    const terminal = spawn('script', ['-qec', '"$NODE" "$MAIN" test "$FILE" --live "$DIR"', '/dev/null'], {
      env: { ...process.env, SHELL: '/bin/sh', NODE: process.execPath, MAIN, FILE: file(), DIR: gateway.dir },
    });
    let screen = '';
    terminal.stdout.on('data', (text) => (screen += text));
    await waitFor(() => screen.includes('[y/N]'));
    expect(await gateway.read('D5')).toEqual({ D5: 0 });
    terminal.stdin.write(answer);
    expect((await once(terminal, 'close'))[0]).toBe(status);
    expect(await gateway.read('D5')).toEqual({ D5 });
  });
});

describe.each(['a gateway', 'MC protocol'])('a run against %s', (kind) => {
  test.each(['SIGINT', 'SIGKILL'] as const)('releases what it held at %s', async (signal) => {
    const isGateway = kind === 'a gateway';
    const faults = isGateway ? 'set: {U2\\G11: 7}, disconnect: tank,' : '';
    const hold = `steps: [set: {U4\\G1025: -5}, set: {U4\\G1025: -6}, set: {Go: 1, Y15: 1}, ${faults} wait: 1min, expect: {Lamp: 1}]`;
    const run = start(isGateway ? gateway.dir : url, hold, hold);
    await gateway.until({ X0: 1, Y10: 1, Y15: 1, 'U4\\G1025': -6, M900: isGateway ? 0 : 1 });
    await run.stop(signal);
    if (signal === 'SIGKILL') await gateway.until({ X0: 0, Y15: 0 });
    else {
      expect(await resultsOf(run)).toEqual([failed(/interrupted by SIG/), skipped(/interrupted/)]);
      expect([await run.exited, await gateway.read('X0', 'Y15')]).toEqual([1, { X0: 0, Y15: 0 }]);
    }
    await gateway.until({ Y10: 0, M900: 1, 'U2\\G11': 100, 'U4\\G1025': 0 });
    expect(await forces()).toEqual([]);
  });

  test('stops a CPU that it had paused when it is killed', async () => {
    const run = start(kind === 'a gateway' ? gateway.dir : url, 'steps: [mode: pause, wait: 1min, expect: {Lamp: 0}]');
    await waitFor(async () => (await gateway.status()).mode === 'pause');
    await run.stop('SIGKILL');
    await waitFor(async () => (await gateway.status()).mode === 'stop');
  });
});

describe('a case fails, and the run ends,', () => {
  const WAIT = 'steps: [set: {Go: 1}, wait: 1min, expect: {Lamp: 1}]';

  test('at a reload, before which names are those of the running program', async () => {
    writeFileSync(join(gateway.dir, 'main.st'), PROJECT['main.st'].replace('Go AT X0', 'Go AT X7'));
    const run = start(gateway.dir, WAIT, WAIT, WAIT);
    await gateway.until({ X0: 1 });
    expect(await request(gateway.dir, 'reload', {})).toMatchObject({ changed: true });
    expect(await resultsOf(run)).toEqual([failed(/programs were changed/), failed(/reloaded/), skipped(/not run/)]);
    expect(await forces()).toEqual([]);
  });

  test('when the gateway stops', async () => {
    const runs = [start(gateway.dir, WAIT, WAIT), start(url, 'steps: [set: {D7: 1}, wait: 1min, expect: {D7: 1}]')];
    await gateway.until({ Go: 1, D7: 1 });
    await gateway.stop();
    expect(await resultsOf(runs[0])).toEqual([failed(/the step failed at \d+ms: .*gateway/), skipped(/not run/)]);
    expect(await resultsOf(runs[1])).toEqual([failed(/the step failed at \d+ms: mc:/)]);
  });
});
