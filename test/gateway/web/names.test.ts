import { ApiRig } from './api/rig';

const rig = new ApiRig(
  '',
  `VAR_GLOBAL TopSpeed AT D4 : INT; Speed AT D0 : INT; Motor AT Y10 : BOOL; END_VAR
VAR_GLOBAL CONSTANT LIMIT_RPM : INT := 9; END_VAR
VAR count : DINT; END_VAR
count := 1;`,
);
Object.assign(rig.gateway.project, {
  comments: new Map([
    ['Y10', 'Belt drive'],
    ['D7', 'ベルト speed'],
    ['D99999', 'beyond the last D'],
  ]),
});
afterAll(() => rig.api.close());

async function find(query: Record<string, string>) {
  const { names } = (await rig.ask(`names?${new URLSearchParams(query)}`)).json;
  return names.map(({ name }: { name: string }) => name).join(' ');
}

test.each([
  ['speed', 'Speed TopSpeed D7'],
  ['drive  BELT', 'Motor'],
  ['y10', 'Y10 Motor'],
  ['ﾍﾞﾙﾄ', 'D7'],
  ['d7', 'D7'],
  ['m77', 'M77'],
  ['cou', 'main.count'],
  ['beyond', ''],
  ['.*', ''],
])('a search for %s finds "%s"', async (q, names) => {
  expect(await find({ q })).toBe(names);
});

test('the numbers are variables: global labels, then commented devices, then local labels', async () => {
  expect(await find({ kind: 'number' })).toBe('TopSpeed Speed D7 main.count');
  expect(await find({ kind: 'number', limit: '1' })).toBe('TopSpeed');
  expect((await rig.ask('names?limit=101')).json.error.message).toMatch(/^limit/);
});

test('a reload brings new names', async () => {
  rig.reload('VAR_GLOBAL Speedier : INT; END_VAR Speedier := 1;');
  expect(await find({ q: 'speed' })).toBe('Speedier');
});
