import { refreshJob } from '../../../gateway/links/link-refresh';
import { createModuleImage, ModuleBusSide } from '../../../runtime/memory/module-image';
import { Controller } from '../../../runtime/scan/controller';
import { createSharedState } from '../../../runtime/scan/shared-state';
import { StatusBlock } from '../../../runtime/scan/status';
import { VirtualClock } from '../../../runtime/scan/virtual-clock';
import { projectOf } from '../../support/virtual-gateway';

function stationWith(onLoss) {
  const plan = { name: 'net1-2', head: 0, points: 0, bufferWords: 0, onBus: true, runs: [], onLoss };
  const image = new ModuleBusSide(createModuleImage(plan), new StatusBlock(StatusBlock.allocate()));
  return { image, job: refreshJob(image, 5) };
}

/** With these in SD0, SD203 and SD420. */
const answering = (...words: number[]) => ({ readBlocks: async () => Buffer.from(Uint16Array.from(words).buffer) });

test.each([
  ['clear', 'lost'],
  ['stop', 'waiting'],
])('with on_loss: %s, a gateway that has never answered is %s', async (onLoss, state) => {
  const { image, job } = stationWith(onLoss);
  job.lost({ state: 'lost' });
  expect(image.state).toBe(state);
  await job.run(answering(0, 0, 1));
  expect(image.state).toBe('online');
  job.lost({ state: 'refusing' });
  expect(image.state).toBe('refused');
});

describe('a station that answers', () => {
  const [RUN, STOP, PAUSE, FAILED] = [0, 0x22, 0x23, 0x42];

  /** The scan copies the station's W10 to SD1000, and its flags to SM1000 and SM1001. No socket is opened. */
  function start(onLoss: string) {
    const other = `{station: 2, url: "mc://127.0.0.1:5008", w: W10, online: M900, timeout: 10ms, on_loss: ${onLoss}}`;
    const { cpu, plan, layout, compiled } = projectOf(
      `servers: {mc: {port: 5007}}\nlinks: {network: 1, at: X80, self: 1, stations: [{station: 1}, ${other}]}`,
      'SD1000 := W10; SM1000 := M900; SM1001 := SB0B0;',
    );
    const shared = createSharedState(cpu, { ...plan, simulated: false }, layout);
    const clock = new VirtualClock();
    const controller = new Controller(shared, compiled, { clock, start: 'run' });
    const { memory } = controller;
    const job = refreshJob(new ModuleBusSide(shared.modules[0], controller.status), 5);
    const after = (ms: number) => {
      clock.us += 1000 * ms;
      controller.cycle();
      if (controller.modes.mode === 'stop') return `error ${memory.sd(0)}`;
      expect(memory.sm(1001)).toBe(!memory.sm(1000));
      return `${memory.sm(1000) ? 'online' : 'flagged'} ${memory.sd(1000)}`;
    };
    const poll = async (mode: number, scans: number, w10: number, error = 0) => {
      await job.run(answering(error, mode, scans, w10)).catch((fault) => job.lost(fault));
      return after(1);
    };
    return { poll, after };
  }

  test.each([
    ['clear', STOP, 0, 'flagged 0'],
    ['clear', PAUSE, 0, 'flagged 0'],
    ['hold', FAILED, 4100, 'flagged 7'],
    ['stop', STOP, 0, 'flagged 0'],
    ['stop', FAILED, 1412, 'flagged 0'],
  ])('with on_loss: %s, mode %i and error %i is %s until it has scanned again', async (onLoss, mode, error, seen) => {
    const { poll } = start(onLoss);
    expect(await poll(RUN, 0, 6)).toBe('flagged 0');
    expect(await poll(RUN, 5, 7)).toBe('online 7');
    expect(await poll(RUN, 5, 7)).toBe('online 7');
    expect(await poll(mode, 6, 8, error)).toBe(seen);
    expect(await poll(RUN, 6, 8)).toBe(seen);
    expect(await poll(RUN, 7, 9)).toBe('online 9');
  });

  test('is lost when an error of its own has stopped it', async () => {
    const { poll } = start('stop');
    await poll(RUN, 5, 7);
    expect(await poll(FAILED, 6, 8, 4100)).toBe('error 1412');
  });

  test('is lost when the main thread brings no poll for three timeouts', async () => {
    const { poll, after } = start('clear');
    await poll(RUN, 5, 7);
    expect([29, 1, 50].map(after)).toEqual(['online 7', 'flagged 0', 'flagged 0']);
    expect(await poll(RUN, 6, 8)).toBe('online 8');
  });
});
