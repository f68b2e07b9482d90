import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { realpathSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { claimProject } from '../../../gateway/control/claim';
import { ControlClient, request } from '../../../gateway/control/client';
import { encodeLine, IDLE_MS } from '../../../gateway/control/protocol';
import { controlSocket } from '../../../gateway/control/server';
import { Audit } from '../../../gateway/interface/audit-log';
import { Forces } from '../../../gateway/live/forces';
import { cleanUp, temporaryProject } from '../../support/gateway';
import { createRig } from '../../support/rig';

const OWNED = { values: [['Y10', '1']], owned: true } as const;
const undo = [];

afterEach(async () => {
  for (const step of undo.splice(0).reverse()) await step();
  jest.restoreAllMocks();
  await cleanUp();
});

/** The real socket and forces, in front of two simulated pins. */
async function serve() {
  const outputs = [0x10, 0x11].map((y) => ({ y, safe: 0 as const }));
  const rig = createRig({ list: 'LD M0\nOUT Y10\nOUT Y11' }, { outputs });
  rig.run(2);
  const dir = realpathSync(temporaryProject());
  const stateDir = join(dir, '.rungate');
  const log = { info() {}, warn() {} };
  const gateway = {
    project: { dir },
    stateDir,
    log,
    audit: new Audit(log as never),
    events: new EventEmitter(),
    point: rig.locate,
    writeRaw(writes) {
      const done = rig.client.write(writes);
      rig.scanSide.step();
      return done;
    },
    force: (values, source, owner) => forces.force(values, source, owner),
    unforce: (points, source, owner) => forces.unforce(points, source, owner),
    status: jest.fn(() => ({ forces: forces.list() })),
  };
  const forces = new Forces(gateway as never, rig.shared);
  await claimProject(dir, stateDir);
  undo.push(await controlSocket(gateway as never));
  const client = new ControlClient(dir);
  undo.push(() => client.close());
  return {
    dir,
    stateDir,
    client,
    status: gateway.status,
    pins: () => [rig.pins.output(0), rig.pins.output(1)],
    changed: () => once(gateway.events, 'forces'),
  };
}

test("a killed owner's forces end, and no others", async () => {
  const { dir, stateDir, pins, changed } = await serve();
  await request(dir, 'force', { values: [['Y11', '1']] });
  const forced = changed();
  const script = "require('net').connect('control.sock').resume().write(process.argv[1])";
  const owner = spawn(process.execPath, ['-e', script, encodeLine({ op: 'force', ...OWNED })], { cwd: stateDir });
  undo.push(() => owner.kill('SIGKILL'));
  await forced;
  expect(pins()).toEqual([1, 1]);
  owner.kill('SIGKILL');
  expect(await changed()).toEqual([[expect.objectContaining({ device: 'Y11', owned: false })]]);
  expect(pins()).toEqual([0, 1]);
});

test('a silent owner loses its forces, and is told so', async () => {
  const { client, pins, changed } = await serve();
  const limits = jest.spyOn(Socket.prototype, 'setTimeout');
  await client.request('force', OWNED);
  expect(pins()).toEqual([1, 0]);
  expect(limits.mock.lastCall).toEqual([IDLE_MS]);
  // Fake timers do not reach a socket's own, so the gateway's end is given a shorter one.
  limits.mock.contexts.at(-1).setTimeout(1);
  await changed();
  expect(pins()).toEqual([0, 0]);
  await expect(client.request('status', {})).rejects.toThrow(/did not answer|was lost/);
  await expect(client.request('status', {})).rejects.toThrow('its forces with it');
});

test('only an owner keeps its connection alive, well within the idle time', async () => {
  const { client, status, pins, changed } = await serve();
  const intervals = jest.spyOn(globalThis, 'setInterval');
  await client.request('force', { values: [['Y11', '1']] });
  expect(intervals).not.toHaveBeenCalled();
  await client.request('force', OWNED);
  const [beat, everyMs] = intervals.mock.lastCall;
  expect(everyMs).toBeLessThanOrEqual(IDLE_MS / 2);
  status.mockClear();
  beat();
  // Requests take turns, so this one ends after the heartbeat.
  await client.request('unforce', { names: ['Y11'] });
  expect(status).toHaveBeenCalledTimes(1);
  expect(pins()).toEqual([1, 0]);
  client.close();
  await changed();
  expect(pins()).toEqual([0, 0]);
});
