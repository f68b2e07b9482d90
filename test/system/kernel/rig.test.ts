// One gateway, as a test rig, tests another through the kernel's GPIO lines. The tests follow one `rungate test --live`.
import { setTimeout as sleep } from 'node:timers/promises';
import { Guest, GUEST_TIMEOUT_MS, RUNGATE, type Job } from './guest';
import { CONTROLLER, RIG, WIRES } from './rig-projects';

jest.setTimeout(GUEST_TIMEOUT_MS);

let guest: Guest;
let rig: Job;
let run: Job;

const ask = (dir, op, fields = {}) =>
  guest.evaluate((lab, ...args) => lab.load('gateway/control/client').request(...args), dir, op, fields);
const pulsesOn = ({ from }) => guest.evaluate((lab, from) => lab.require('./joiner').pulses[from], from);
const verdictOn = (name: string) => new RegExp(`^ +(\\w+) +${name}.*(?:\\n {5}.*)*`, 'm').exec(run.output.stdout)?.[0];

async function until(what: string, holds: () => Promise<unknown>, job: Job) {
  while (!(await holds()))
    if (await Promise.race([job.ended, sleep(500)]))
      throw new Error(`Gave up waiting for ${what}.\n${job.output.stdout}${job.output.stderr}`);
}

beforeAll(async () => {
  // With one CPU, the kernel's interrupt thread takes each edge before a wire can carry the next.
  guest = await Guest.boot({ countedClock: true });
  await guest.writeFiles('/controller', CONTROLLER);
  await guest.writeFiles('/rig', RIG);
  await guest.evaluate((lab, wires) => lab.require('./joiner').join(wires), Object.values(WIRES));
  const gateways = ['/controller', '/rig'].map((dir) => ({
    dir,
    job: guest.start([...RUNGATE, 'run', dir]),
  }));
  for (const { dir, job } of gateways)
    await until(`the gateway of ${dir}`, () => ask(dir, 'status').catch(() => false), job);
  rig = gateways[1].job;
  run = guest.start([...RUNGATE, 'test', '--live', '/rig', '--yes']);
  await until('five verdicts', async () => verdictOn('a wrong expectation'), run);
});
afterAll(() => guest?.stop());

test("set drives the controller's input, and its answer is timed and its PWM measured", () => {
  expect(verdictOn('the motor starts after its delay')).toMatch(/^ +ok /);
});

test('the controller counts exactly the pulses that the rig was told to send', () => {
  expect(verdictOn('forty parts fill a box')).toMatch(/^ +ok /);
});

test("the rig counts the controller's PLSY exactly", async () => {
  expect(verdictOn('the feeder makes twelve steps')).toMatch(/^ +ok /);
  expect(await pulsesOn(WIRES.step)).toBe(12);
});

test('a wrong limit and a wrong expectation fail, with what was found', () => {
  expect(verdictOn('a wrong limit')).toMatch(/FAIL[^]*the delay from Y10 to X0: expected .*, got 2\d\d/);
  expect(verdictOn('a wrong expectation')).toMatch(/FAIL[^]*X1: expected 0, got 1/);
});

test('the outputs of a run that is killed in the middle of a pulse drop, and the controller stops its motor', async () => {
  const levels = (level) => ({ [WIRES.start.from]: level, [WIRES.parts.from]: level, [WIRES.motor.from]: level });
  await guest.untilLevels(levels(1), run);
  expect((await ask('/rig', 'status')).forces).toMatchObject([
    { device: 'Y10', value: 1, owned: true },
    { device: 'Y11', value: 1, owned: true },
  ]);

  expect(await run.kill('SIGKILL')).toMatchObject({ signal: 'SIGKILL' });
  await guest.untilLevels(levels(0), rig);
  expect(await ask('/rig', 'status')).toMatchObject({ mode: 'run', forces: [], lostEdges: 0 });
  expect([await pulsesOn(WIRES.parts), await ask('/controller', 'read', { names: ['CN0'] })]).toEqual([41, [41]]);
});
