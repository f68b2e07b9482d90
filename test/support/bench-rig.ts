// The gateway's test rig on the hand-stepped scan and tick of `createRig`.
import { EventEmitter } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { createLog } from '../../gateway/common/log';
import { Audit } from '../../gateway/interface/audit-log';
import { Refused, type GatewayEvents } from '../../gateway/interface/gateway';
import { Forces } from '../../gateway/live/forces';
import { LiveRig } from '../../gateway/live/test-rig/live-rig';
import type { Point } from '../../runtime/points/point';
import { decodeValue } from '../../runtime/points/values';
import type { DeviceWrite } from '../../runtime/scan/requests';
import { createRig } from './rig';

type Options = Parameters<typeof createRig>;

export function createBench(written: Options[0], wiring: Options[1], usesOnoff = false) {
  const cpu = createRig(written, wiring);
  const log = createLog(() => undefined, { json: true, colour: false, journal: false });
  const writeRaw = (writes: readonly DeviceWrite[]) =>
    cpu.client.write(writes).catch((cause: Error) => Promise.reject(new Refused(cause.message, { cause })));
  const events = new EventEmitter<GatewayEvents>();
  const forces = new Forces({ events, log, audit: new Audit(log), writeRaw }, cpu.shared);
  const host = {
    point: cpu.locate,
    read: async (points: readonly Point[]) =>
      (await cpu.client.read(points)).map((bytes, at) => decodeValue(points[at], bytes, 'utf-8')),
    force: forces.force.bind(forces),
    unforce: forces.unforce.bind(forces),
  };
  const owner = {};
  const session = new LiveRig(host, cpu.shared, usesOnoff, () => cpu.clock.us).open('a test', owner);
  cpu.run(2);

  /** Runs, a millisecond at a time, until `isDone`. */
  async function runUntil(isDone: () => boolean, step = () => cpu.run()) {
    while (!isDone()) {
      step();
      await turn();
    }
  }

  async function settle<Result>(work: Promise<Result>, step?: () => void): Promise<Result> {
    let isSettled = false;
    void Promise.allSettled([work]).then(() => (isSettled = true));
    await runUntil(() => isSettled, step);
    return work;
  }

  const force = (name: string, level: number, by?: object) =>
    forces.force([[cpu.locate(name), `${level}`]], 'a test', by);
  return { ...cpu, forces, force, owner, session, runUntil, settle };
}
