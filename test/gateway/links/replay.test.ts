import { join } from 'node:path';
import { replay } from '../../../gateway/replay/replay';
import { cleanUp, temporaryProject } from '../../support/gateway';
import { LINKS } from '../../support/links';
import { RecordedMachine } from '../../support/recorded-machine';
import { projectOf } from '../../support/virtual-gateway';

afterAll(cleanUp);

const PROGRAM = `
W10 := 0; X1060 := FALSE; Y1063 := TRUE;
S_ZCOM_J(TRUE, 6); S_ZCOM_U(TRUE, 8);
W1160 := W10 + 1; M2100 := M2000; Y1060 := X1060; Y1061 := SB0B0; Y1063 := FALSE; W1161 := SW2B1 + SW40;
D0 := 4; D1 := 1; D9 := D9 + 1;
S_REFDVRDW(D9 MOD 5 = 1, H8, D0, W1162, 1, M100);
Y1064 := M100; Y1065 := M101;`;
const build = (st: string) => projectOf(`board: sim\nlinks: ${JSON.stringify(LINKS)}\n`, st);

test('links replay, through losses and from a scan in which a completion bit is on', async () => {
  const project = build(PROGRAM);
  const [machine, path] = [new RecordedMachine(project), join(temporaryProject(), 'links.rec')];
  const { bytes, layout } = machine.controller.memory;
  while (bytes[layout.devices.M.address + 100] === 0) machine.run(1);
  await machine.record(path);
  machine.run(200, () => {
    const [word, bit] = [machine.random(1000), machine.random(2)];
    if (machine.random(4) === 0) machine.set({ W10: word, W1060: word, X1060: bit, M2000: bit });
    if (machine.random(10) === 0) machine.modules[machine.random(3)].setState(bit ? 'online' : 'lost');
  });
  await machine.finish();
  expect(replay(path, project)).toMatchObject({ difference: null, gaps: [] });
  expect(replay(path, build(PROGRAM.replace('W10 + 1', 'W10 + 2'))).difference).toMatchObject({
    outputs: [{ name: 'W1160' }],
  });
});

test('a replay starts with the routes that the program had written and deleted', async () => {
  const project = projectOf(
    `board: sim
servers: {mc: {port: 5007}}
routing: {stations: [{network: 1, station: 2, url: "mc://127.0.0.1:5008"}], routes: [{to: 4, network: 1, station: 2}]}`,
    `D0 := 1; D1 := 9; S_RTWRITE(SM402, 3, D0); S_RTWRITE(SM402, 4, D5);
     S_RTREAD(TRUE, 3, D10); S_RTREAD(TRUE, 4, D20); Y10 := D11 = 9; Y11 := D21 = 0;`,
  );
  const [machine, path] = [new RecordedMachine(project), join(temporaryProject(), 'routes.rec')];
  machine.run(10);
  await machine.record(path);
  machine.run(10);
  await machine.finish();
  expect(machine.controller.routes.save()).toEqual([{ to: 3, network: 1, station: 9 }]);
  expect(replay(path, project)).toMatchObject({ difference: null, gaps: [] });
});
