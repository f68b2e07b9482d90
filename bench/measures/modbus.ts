import { connect } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import ModbusRTU from 'modbus-serial';
import type { ModuleStatus } from '../../drivers/bus/buses';
import { CRC_LENGTH } from '../../drivers/modbus/codec';
import { answerLength } from '../../drivers/modbus/protocol';
import { RTU_DEFAULTS } from '../../drivers/modbus/settings';
import { characterMs } from '../../drivers/serial/serial-line';
import type { Figure, Measure } from '../support/figure';
import { BenchGateway, type Launch } from '../support/gateway';
import { LibmodbusServer } from '../support/libmodbus-server';
import { delayBy, refuse, replyFaults, silence } from '../support/modbus-faults';
import { passOn, Relay, type Handler, type Link } from '../support/modbus-relay';
import { scratchFolder } from '../support/scratch';
import { median } from '../support/statistics';
import { FIRST_REGISTER, REGISTERS, remoteInputs } from '../workloads/remote-inputs';

const UNITS = 8;
const DEAD = { rounds: 2, healthyMs: 1500, deadMs: 5000 };
const MEMORY = { warmUp: 20_000, polls: 100_000, faultEvery: 250, timeoutMs: 10 };
const RATE = { warmUp: 4, rounds: 21, roundMs: 250 };

/** Answered polls so far, of the modules from this index on. */
async function polls(gateway: BenchGateway, from = 0): Promise<number> {
  const modules = (await gateway.status()).modules.slice(from) as ModuleStatus[];
  return modules.reduce((sum, module) => sum + module.requests - module.errors, 0);
}

async function pollsPerSecond(gateway: BenchGateway, ms: number, from = 0): Promise<number> {
  const [before, start] = [await polls(gateway, from), performance.now()];
  await sleep(ms);
  return (1000 * ((await polls(gateway, from)) - before)) / (performance.now() - start);
}

async function withGateway(
  files: Record<string, string>,
  launch: Launch,
  work: (gateway: BenchGateway) => Promise<Figure>,
): Promise<Figure> {
  const gateway = await BenchGateway.start(files, { ...launch, sim: false });
  try {
    const figure = await work(gateway);
    const [wrong, last] = await gateway.read(['D0', 'D10']);
    if (wrong !== 0 || last !== FIRST_REGISTER) throw new Error(`The program got wrong values in: ${figure.name}.`);
    return figure;
  } finally {
    await gateway.stop();
  }
}

async function withRelay(
  link: Link,
  server: LibmodbusServer,
  work: (relay: Relay) => Promise<Figure>,
): Promise<Figure> {
  const relay = new Relay(link, join(scratchFolder({}), 'tty'));
  try {
    await relay.plugIn(server.port);
    return await work(relay);
  } finally {
    await relay.unplug();
  }
}

/** A pty has no baud rate, so the reply waits for as long as both frames would be on the wire. */
const atWireSpeed: Handler = (exchange) => {
  const characters = exchange.request.length + answerLength(exchange.request) + 2 * CRC_LENGTH;
  return delayBy(characters * characterMs({ ...RTU_DEFAULTS, port: '' }))(exchange);
};

function oneDead(relay: Relay): Promise<Figure> {
  const alive = relay.link === 'rtu' ? atWireSpeed : passOn;
  return withGateway(remoteInputs(relay.busKeys, UNITS, '10ms'), {}, async (gateway) => {
    let [healthy, degraded] = [0, 0];
    for (let round = 0; round < DEAD.rounds; round++) {
      relay.handler = alive;
      while (!(await gateway.status()).modules.every(({ online }) => online)) await sleep(50);
      healthy += await pollsPerSecond(gateway, DEAD.healthyMs, 1);
      relay.handler = (exchange) => (exchange.unit === 1 ? silence : alive)(exchange);
      degraded += await pollsPerSecond(gateway, DEAD.deadMs, 1);
      if ((await gateway.status()).modules[0].online) throw new Error('The dead module was not found to be lost.');
    }
    const each = (sum: number): string => (sum / DEAD.rounds / (UNITS - 1)).toFixed(1);
    return {
      name: `update rate with one of ${UNITS} modules dead, ${relay.link.toUpperCase()}`,
      value: (100 * degraded) / healthy,
      unit: '%',
      atLeast: 80,
      detail: `${each(degraded)} polls a second each, from ${each(healthy)}`,
    };
  });
}

function memory(relay: Relay): Promise<Figure> {
  const faults = [...Object.values(replyFaults(MEMORY.timeoutMs)), silence, refuse];
  let [requests, injected] = [0, 0];
  relay.handler = (exchange) =>
    (++requests % MEMORY.faultEvery ? passOn : faults[injected++ % faults.length])(exchange);
  const probe = join(scratchFolder({}), 'probe.sock');
  const launch = {
    nodeArguments: ['--expose-gc', '--require', join(__dirname, '../support/memory-probe.js')],
    env: { MEMORY_PROBE: probe },
  };
  const files = remoteInputs(`${relay.busKeys}, timeout: ${MEMORY.timeoutMs}ms`, UNITS, '0ms');
  return withGateway(files, launch, async (gateway) => {
    async function after(count: number): Promise<{ heldKb: number; residentMb: string; faults: number }> {
      for (const end = (await polls(gateway)) + count; (await polls(gateway)) < end;) await sleep(200);
      const { heapUsed, external, rss } = (await json(connect(probe))) as NodeJS.MemoryUsage;
      const heldKb = Math.round((heapUsed + external) / 1024);
      return { heldKb, residentMb: (rss / 2 ** 20).toFixed(0), faults: injected };
    }
    const first = await after(MEMORY.warmUp);
    const last = await after(MEMORY.polls);
    return {
      name: `memory growth over ${MEMORY.polls.toLocaleString('en')} polls with faults`,
      value: last.heldKb - first.heldKb,
      unit: 'KB',
      atMost: 512,
      detail: `from ${first.heldKb} KB, with ${last.faults - first.faults} faults; resident ${first.residentMb} to ${last.residentMb} MB`,
    };
  });
}

async function barePollsPerSecond(client: ModbusRTU): Promise<number> {
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < RATE.roundMs; count++) await client.readInputRegisters(FIRST_REGISTER, REGISTERS);
  return (1000 * count) / (performance.now() - start);
}

/** Each side has a server of its own, so that the gateway can be held still while the bare loop runs. */
async function pollRate(bareServer: LibmodbusServer): Promise<Figure> {
  const server = await LibmodbusServer.start();
  const client = new ModbusRTU();
  try {
    await client.connectTCP('127.0.0.1', { port: bareServer.port });
    const files = remoteInputs(`type: modbus-tcp, host: 127.0.0.1, port: ${server.port}, timeout: 5s`, 1, '0ms');
    return await withGateway(files, {}, async (gateway) => {
      const rounds: { ours: number; bare: number }[] = [];
      for (let round = -RATE.warmUp; round < RATE.rounds; round++) {
        const ours = await pollsPerSecond(gateway, RATE.roundMs);
        server.pause();
        const bare = await barePollsPerSecond(client);
        server.resume();
        if (round >= 0) rounds.push({ ours, bare });
      }
      const [ours, bare] = [median(rounds.map((each) => each.ours)), median(rounds.map((each) => each.bare))];
      return {
        name: 'poll rate against a bare modbus-serial loop',
        value: (100 * ours) / bare,
        unit: '%',
        atLeast: 80,
        detail: `${ours.toFixed(0)} polls a second against ${bare.toFixed(0)}`,
      };
    });
  } finally {
    client.close();
    await server.stop();
  }
}

export const measure: Measure = {
  title: 'the Modbus master against a libmodbus server',
  async *run() {
    const server = await LibmodbusServer.start();
    try {
      yield await pollRate(server);
      yield await withRelay('rtu', server, oneDead);
      yield await withRelay('tcp', server, oneDead);
      yield await withRelay('tcp', server, memory);
    } finally {
      await server.stop();
    }
  },
};
