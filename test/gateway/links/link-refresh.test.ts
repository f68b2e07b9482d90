import { refreshJob } from '../../../gateway/links/link-refresh';
import { createModuleImage, ModuleBusSide } from '../../../runtime/memory/module-image';
import { StatusBlock } from '../../../runtime/scan/status';

function stationWith(onLoss) {
  const plan = { name: 'net1-2', head: 0, points: 0, bufferWords: 0, onBus: true, runs: [], onLoss };
  const image = new ModuleBusSide(createModuleImage(plan), new StatusBlock(StatusBlock.allocate()));
  return { image, job: refreshJob(image, 5) };
}

test.each([
  ['clear', 'lost'],
  ['stop', 'waiting'],
])('with on_loss: %s, a gateway that has never answered is %s', async (onLoss, state) => {
  const { image, job } = stationWith(onLoss);
  job.lost({ state: 'lost' });
  expect(image.state).toBe(state);
  await job.run({ readWords: async () => Buffer.alloc(2) });
  expect(image.state).toBe('online');
  job.lost({ state: 'refusing' });
  expect(image.state).toBe('refused');
});
