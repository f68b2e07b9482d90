import { ApiRig } from './api/rig';

test('a press flips one simulated X and puts it back, and is refused where it could leave a wrong level', async () => {
  const rig = new ApiRig();
  const refusal = async (name: string) => (await rig.ask('press', { name })).json.error.message;
  rig.gateway.set('X1', 1);
  const press = rig.ask('press', { name: 'X1' });
  await new Promise(setImmediate);
  expect(rig.gateway.get('X1')).toBe(0);
  expect(await refusal('x01')).toMatch(/X1 is being pressed/);
  expect([(await press).json, rig.gateway.get('X1')]).toEqual([{ pressed: 'X1' }, 1]);

  for (const name of ['Y0', 'M0', 'K1X0']) expect(await refusal(name)).toMatch(/is not one X/);
  const status = rig.gateway.status();
  const forces = [{ device: 'X1', value: 0 as const, source: '', since: '' }];
  jest.spyOn(rig.gateway, 'status').mockReturnValueOnce({ ...status, forces });
  expect(await refusal('X1')).toMatch(/is forced/);
  jest.spyOn(rig.gateway, 'status').mockReturnValueOnce({ ...status, simulated: false });
  expect(await refusal('X1')).toMatch(/only a simulation/);
  rig.api.close();
});
