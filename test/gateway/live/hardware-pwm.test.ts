// The built threads, writing to a stand-in for /sys/class/pwm.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/build';
import { pwmFolder } from '../../support/pwm-folder';

const built = (name) => jest.requireActual(join(ROOT, 'dist/gateway/live', name));
const log = { info() {}, warn() {}, error() {} };
const PROJECT = `
format: 1
board: rpi4
cpu: {scan: 5ms, watchdog: 2s}
programs: [{file: main.st}]
gpio:
  pins:
    Y0: {line: GPIO18, pwm: hardware}
    Y1: {line: GPIO19, pwm: hardware, invert: true}
`;
const PROGRAM = 'PWM(NOT M0, 30, 100, Y0); Y1 := TRUE; WHILE M1 DO D0 := D0 + 1; END_WHILE;';

test('the wave and the coil follow the program, and are safe in STOP, after a trip and at shutdown', async () => {
  const { top, root, addChannel, line } = pwmFolder();
  addChannel(0, { period: 5e6, duty_cycle: 2e6, enable: 1 });
  addChannel(1);
  writeFileSync(join(top, 'rungate.yaml'), PROJECT);
  writeFileSync(join(top, 'main.st'), PROGRAM);
  const project = built('load').loadForRunning(top, log);
  const controller = new (built('controller').LiveController)(project, false, log, { pwm: { root } });
  const gateway = new (built('live-gateway').LiveGateway)(project, top, log, controller);
  const set = (name, value) => gateway.write([[gateway.point(name), value]]);
  const lines = () => `${line(0)} ${line(1)}`;
  // Blocks the main thread, which must not be needed.
  const expectLines = (expected) => {
    const pause = new Int32Array(new SharedArrayBuffer(4));
    for (let tries = 0; tries < 2000 && lines() !== expected; tries++) Atomics.wait(pause, 0, 0, 10);
    expect(lines()).toBe(expected);
  };
  const [SAFE, RUNNING] = ['low high', '30/100 low'];
  const died = jest.fn();
  try {
    expect(lines()).toBe(SAFE);
    await controller.prepare(died);
    controller.run();
    expectLines(RUNNING);
    await set('M0', '1');
    expectLines('low low');
    await set('M0', '0');
    expectLines(RUNNING);
    await gateway.setMode('stop', 'test');
    expectLines(SAFE);
    await gateway.setMode('run', 'test');
    expectLines(RUNNING);
    await set('M1', '1');
    expectLines(SAFE);
    await gateway.setMode('reset', 'test');
    expectLines(RUNNING);
  } finally {
    await controller.shutDown();
  }
  expect([lines(), died.mock.calls]).toEqual([SAFE, []]);
});
