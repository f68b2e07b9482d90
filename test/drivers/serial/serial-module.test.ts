import type { StreamListener } from '../../../drivers/serial/byte-stream';
import { SerialModule } from '../../../drivers/serial/serial-module';
import type { SerialPlan } from '../../../runtime/modules/serial-plan';
import { createRig } from '../../support/rig';

const relays = {
  outputs: [
    { y: 0, on: 'A1', off: 'A0', reply: 'OK' },
    { y: 1, on: 'B1', off: 'B0', reply: 'OK', safe: true },
  ],
  inputs: [{ x: 0, ask: 'I?', on: '1', off: '0' }],
};

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

function bench(keys: object, list = 'LD SM400\nOUT Y40') {
  const rig = createRig({
    modules: [{ name: 'm', at: 'X40', port: '/dev/null', online: 'M9', ...keys }],
    list,
  });
  const device = {
    plugged: true,
    input: '1\r\n',
    delayMs: 1,
    heard: [] as string[],
    port: undefined as unknown as StreamListener,
  };
  const say = (text: string) => device.port.received(Buffer.from(text, 'latin1'));
  const log = { info: jest.fn(), warn: jest.fn() };
  const [image] = rig.shared.modules;
  const module = new SerialModule(image, image.plan.serial as SerialPlan, rig.status, log, async (_, listener) => {
    if (!device.plugged) throw new Error('no port');
    device.port = listener;
    const write = (bytes: Buffer) => {
      const command = bytes.toString().trim();
      device.heard.push(command);
      const reply = command === 'I?' ? device.input : 'OK\r\n';
      if ('outputs' in keys) setTimeout(() => say(reply), device.delayMs);
    };
    return { write, async close() {} };
  });
  const run = async (ms: number) => {
    for (let left = ms; left > 0; left -= 5) {
      await jest.advanceTimersByTimeAsync(5);
      rig.run(5);
    }
  };
  const levels = () => ['A', 'B'].map((relay) => device.heard.filter((each) => each[0] === relay).at(-1));
  return { rig, device, say, log, module, run, levels };
}

test('a relay board starts safe, follows Y, is refreshed, and is safe in STOP', async () => {
  const { rig, device, run, levels } = bench(relays);
  await run(200);
  expect(device.heard.slice(0, 2)).toEqual(['A0', 'B1']);
  expect([levels(), rig.peek('X40'), rig.peek('M9')]).toEqual([['A1', 'B0'], 1, 1]);
  device.heard = [];
  await run(1100);
  expect(levels()).toEqual(['A1', 'B0']);
  await rig.setMode('stop');
  await run(100);
  expect(levels()).toEqual(['A0', 'B1']);
});

test.each(['', '1\r\n1\r\n', 'ERR\r\n'])('a board that answers %j is lost, and rejoins', async (answer) => {
  const { rig, device, run, log } = bench(relays);
  await run(200);
  device.input = answer;
  await run(2000);
  expect([rig.peek('X40'), rig.peek('M9'), log.warn.mock.calls.length]).toEqual([0, 0, 1]);
  device.input = '1\r\n';
  await run(2500);
  expect([rig.peek('X40'), rig.peek('M9')]).toEqual([1, 1]);
});

test('a missing port is logged once, and joins when it comes', async () => {
  const { rig, device, run, log, module } = bench({});
  device.plugged = false;
  await run(1000);
  expect(module.status()).toMatchObject({ online: false, lastFault: 'no port' });
  expect(module.status().errors).toBeGreaterThan(2);
  expect(log.warn.mock.calls.filter(([line]) => line.includes('no port'))).toHaveLength(1);
  device.plugged = true;
  await run(1000);
  expect(rig.peek('M9')).toBe(1);
});

test('a fault that lasts is summarised each minute, and is news again once it has stayed away', async () => {
  const { device, log } = bench({});
  // A leap, since a minute of steps is slow.
  const now = performance.now.bind(performance);
  let leapt = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => now() + leapt);
  const passMinute = async () => {
    await jest.advanceTimersByTimeAsync(200);
    leapt += 60_000;
    await jest.advanceTimersByTimeAsync(10);
  };
  device.plugged = false;
  await passMinute();
  expect(log.warn.mock.calls).toEqual([['module m: no port'], ['module m: no port (once in 60 s)']]);
  device.plugged = true;
  await passMinute();
  await passMinute();
  log.warn.mockClear();
  device.port.broken('no port');
  expect(log.warn.mock.calls).toEqual([['module m: no port']]);
});

test('a frame that was under way when the port opened is an error', async () => {
  const { rig, say, run } = bench({});
  await run(10);
  say('5kg\r\n');
  await run(20);
  expect([rig.peek('X43'), rig.peek('X44')]).toEqual([0, 1]);
});

test('on_loss: hold keeps the inputs of a silent board', async () => {
  const { rig, device, run } = bench({ ...relays, on_loss: 'hold' });
  await run(200);
  device.input = '';
  await run(2000);
  expect([rig.peek('X40'), rig.peek('M9'), rig.peek('SD0')]).toEqual([1, 0, 0]);
});

test('on_loss: stop stops the CPU, and a board that still hears goes safe', async () => {
  const { rig, device, run, levels } = bench({ ...relays, on_loss: 'stop' });
  await run(200);
  expect(levels()).toEqual(['A1', 'B0']);
  device.input = '';
  await run(3000);
  expect([rig.peek('SD0'), levels()]).toEqual([1412, ['A0', 'B1']]);
});

test('a lost board gets its safe values at once in STOP', async () => {
  const { rig, device, run, levels } = bench(relays);
  await run(200);
  device.input = '';
  await run(9000);
  await rig.setMode('stop');
  await run(450);
  expect(levels()).toEqual(['A0', 'B1']);
});

test.each([210, 300, 395])('a reply that takes %i ms answers no later question', async (delayMs) => {
  const { rig, device, run, module } = bench(relays);
  device.input = '0\r\n';
  await run(200);
  Object.assign(device, { input: '1\r\n', delayMs, heard: [] });
  while (!device.heard.includes('I?')) await run(5);
  Object.assign(device, { input: '0\r\n', delayMs: 10 });
  for (let ms = 0; ms < 600; ms += 5) {
    await run(5);
    expect([rig.peek('X40'), rig.peek('M9')]).toEqual([0, 1]);
  }
  expect(module.status()).toMatchObject({ errors: 1, lastFault: 'no reply to "I?"' });
});

test('a Y0 that rises twice between two exchanges is error 6, and sends nothing', async () => {
  const { rig, device, run } = bench({}, 'LD M0\nOUT Y40');
  await run(200);
  await rig.write({ 'U4\\G1024': 1, 'U4\\G1025': 65 });
  for (const M0 of [1, 0, 1]) {
    await rig.write({ M0 });
    rig.run(30);
  }
  await run(50);
  expect([rig.peek('X40'), rig.peek('X41'), rig.peek('U4\\G599'), device.heard]).toEqual([0, 1, 6, []]);
});
