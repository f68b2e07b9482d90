// On a stand-in folder, with the kernel's rules for writes modelled here.
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { loadBoard } from '../../../boards/board';
import { setLevel, setWave } from '../../../drivers/pwm/channel';
import { exportChannels, makeHardwarePwmSafe } from '../../../drivers/pwm/open';
import { createPwmHandle, PwmPort } from '../../../drivers/pwm/port';
import { PwmWriter } from '../../../drivers/pwm/writer';
import { outputPin } from '../../support/pins';
import { pwmFolder } from '../../support/pwm-folder';

const { pwm: BLOCKS } = loadBoard('rpi4');
const pin = (line, more = {}) => outputPin(line, { pwm: 'hardware', ...more });
const failure = (code) => Object.assign(new Error(code), { code });
const fail = (code) => () => {
  throw failure(code);
};
const write = fs.writeFileSync;
afterEach(() => jest.restoreAllMocks());

function kernel() {
  const folder = pwmFolder();
  const writes = [];
  jest.spyOn(fs, 'writeFileSync').mockImplementation((path: string, text: string) => {
    if (text.endsWith('\n')) return write(path, text);
    const name = basename(path);
    if (name === 'export') return folder.addChannel(Number(text));
    const now = (each) => folder.read(Number(basename(dirname(path)).slice(3)), each);
    const [period, duty] = ['period', 'duty_cycle'].map((each) => Number(each === name ? text : now(each)));
    if (period === 0 || duty > period) throw failure('EINVAL');
    writes.push(`${name}=${text}`);
    write(path, text);
  });
  return { ...folder, writes, open: (...pins) => exportChannels(pins, BLOCKS, { root: folder.root, patienceMs: 50 }) };
}

test.each([
  [false, ['900/1000', '1/2', '65534/65535', 'high', 'low']],
  [true, ['100/1000', '1/2', '1/65535', 'low', 'high']],
])('periods grow and shrink in an order that the kernel takes (invert: %s)', (invert, expected) => {
  const { open, line, writes } = kernel();
  const [channel] = open(pin(19, { invert }));
  expect(writes).toEqual([]);
  // prettier-ignore
  const waves = [[900, 1000], [1, 2], [65534, 65535]].map(([on, period]) => (setWave(channel, on, period), line(1)));
  expect([...waves, ...[1, 0].map((level) => (setLevel(channel, level), line(1)))]).toEqual(expected);
});

test('a coil changes with one write, and a level that is right already with none', () => {
  const { open, writes } = kernel();
  const [channel] = open(pin(18));
  setLevel(channel, 0);
  writes.length = 0;
  for (const level of [0, 1, 1]) setLevel(channel, level);
  expect(writes).toEqual(['duty_cycle=1000000']);
});

test('what a dead process left running is made safe, though another pin fails', () => {
  const { root, addChannel, line } = kernel();
  addChannel(0, { period: 5e9, duty_cycle: 4e9, polarity: 'inversed', enable: 1 });
  const pins = [pin(4), outputPin(5), pin(18), pin(19, { safe: 1 })];
  expect(() => makeHardwarePwmSafe(pins, BLOCKS, { root })).toThrow('Y4 (GPIO4): this board has none on that line');
  expect([line(0), line(1)]).toEqual(['low', 'high']);
});

test('it waits for udev, and names the cure if the rights never come', () => {
  const { open } = kernel();
  const access = jest.spyOn(fs, 'accessSync');
  access.mockImplementationOnce(fail('ENOENT')).mockImplementationOnce(fail('EACCES'));
  expect(open(pin(18))).toHaveLength(1);
  access.mockImplementation(fail('EACCES'));
  expect(() => open(pin(18))).toThrow(/Y12 \(GPIO18\): permission .* gpio group/);
});

test('a channel that a driver holds, and a missing overlay, each give one message', () => {
  const { open, top } = kernel();
  jest.spyOn(fs, 'writeFileSync').mockImplementation(fail('EBUSY'));
  expect(() => open(pin(18))).toThrow('Y12 (GPIO18): a kernel driver holds its channel');
  expect(() => exportChannels([pin(18)], BLOCKS, { root: `${top}/none` })).toThrow(
    'Y12 (GPIO18): it is not turned on. Add dtoverlay=pwm,pin=18,func=2 to /boot/firmware/config.txt and reboot.',
  );
});

test('the port leaves orders for PWM pins without writing to sysfs, and a trip needs no order', () => {
  const { open, line, writes } = kernel();
  const pwm = createPwmHandle(open(pin(18)), [false, true, false]);
  const writeOutputs = jest.fn();
  const port = new PwmPort(pwm, { writeOutputs } as never);
  port.writeOutputs(0b110, 0b110);
  expect([0, 0b100, 0b010].map((bit) => port.startPwm(bit, 40000, 65535))).toEqual([false, false, true]);
  expect([writeOutputs.mock.calls, writes]).toEqual([[[0b110, 0b110]], []]);
  let tripped = false;
  const writer = new PwmWriter(pwm, { isTripped: () => tripped });
  writer.write();
  expect(line(0)).toBe('40000/65535');
  tripped = true;
  writer.write();
  expect(line(0)).toBe('low');
});
