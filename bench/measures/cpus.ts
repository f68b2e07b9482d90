import { setTimeout as sleep } from 'node:timers/promises';
import { ControlClient } from '../../gateway/control/client';
import { RigClient } from '../../gateway/control/rig-client';
import { McClient } from '../../gateway/mc/client';
import type { Figure, Measure } from '../support/figure';
import { freePorts } from '../support/free-ports';
import { BenchGateway } from '../support/gateway';
import { percentile } from '../support/statistics';

const WARM_UP_MS = 2000;
const ROUNDS = 5;
const ROUND_MS = 1000;
/** Before and after each round, so that the work of setting up a watch and of fetching it delays no counted write. */
const MARGIN_MS = 200;
const WORDS = 400;

/** A count, and when it was there, by CLOCK_MONOTONIC, which all processes of a machine share. */
interface Sighting {
  readonly atUs: number;
  readonly count: number;
}

const nowUs = (): number => Number(process.hrtime.bigint() / 1000n);

/** Each CPU counts its scans in D0, sends a block of that count, and keeps the other's in D2. */
function project(self: number, ports: readonly number[], isAlone = false): Record<string, string> {
  const other = 3 - self;
  const peers = isAlone ? '' : `, peers: { ${other}: "mc://127.0.0.1:${ports[other - 1]}" }`;
  return {
    'rungate.yaml': `format: 1
programs: [main.il]
servers: { mc: { port: ${ports[self - 1]}, write: true } }
cpus: { self: ${self}${peers} }
`,
    'main.il': [
      'LD SM400',
      'DINC D0',
      `DFMOV D0 D1000 K${WORDS / 2}`,
      `TO H3E${self - 1} K2048 D1000 K${WORDS}`,
      ...(isAlone ? [] : [`LD SM${219 + other}`, `FROM H3E${other - 1} K2048 D2 K${WORDS}`]),
      'END\n',
    ].join('\n'),
  };
}

/** The values that a device has at each END while `during` runs. They are fetched only afterwards. */
async function watching(gateway: BenchGateway, name: string, during: () => Promise<unknown>): Promise<Sighting[]> {
  const client = new ControlClient(gateway.dir);
  try {
    const watch = await new RigClient(client).watch([name]);
    await during();
    const sightings: Sighting[] = [];
    for (let untilUs = 0, endUs = nowUs(); untilUs < endUs;) {
      const taken = await watch.take(endUs);
      if (taken.gaps.length > 0) throw new Error(`Changes of ${name} were lost.`);
      sightings.push(...taken.changes.map(({ atUs, value }) => ({ atUs, count: Number(value) })));
      untilUs = taken.untilUs;
    }
    return sightings;
  } finally {
    client.close();
  }
}

/** For every write, the time until its count or a later one was seen. So one that was overwritten unseen counts too. */
async function delaysMs(
  writer: BenchGateway,
  see: (during: () => Promise<void>) => Promise<Sighting[]>,
): Promise<number[]> {
  let writes: Sighting[] = [];
  const seen = await see(async () => {
    let fromUs = 0;
    const all = await watching(writer, 'D0:dint', () => {
      fromUs = nowUs() + MARGIN_MS * 1000;
      return sleep(ROUND_MS + 2 * MARGIN_MS);
    });
    writes = all.filter(({ atUs }) => atUs >= fromUs && atUs < fromUs + ROUND_MS * 1000);
  });
  return writes.map(({ atUs, count }) => {
    const sighting = seen.find((each) => each.count >= count);
    if (!sighting) throw new Error(`A write was not seen within ${MARGIN_MS} ms.`);
    return (sighting.atUs - atUs) / 1000;
  });
}

/** What a client with no scan sees when it reads the block without a pause. */
async function polling(port: number, during: () => Promise<void>): Promise<Sighting[]> {
  const client = new McClient({ host: '127.0.0.1', port });
  const sightings: Sighting[] = [];
  let isOver = false;
  const poll = async (): Promise<void> => {
    while (!isOver) {
      const count = (await client.readWords({ device: 'G', unit: 0x3e0, number: 2048, words: WORDS })).readInt32LE();
      if (count !== sightings.at(-1)?.count) sightings.push({ atUs: nowUs(), count });
    }
  };
  await Promise.all([poll(), during().finally(() => (isOver = true))]).finally(() => client.close());
  return sightings;
}

async function processorPercent(gateways: readonly BenchGateway[]): Promise<number[]> {
  const before = gateways.map((gateway) => gateway.cpuSeconds());
  const startUs = nowUs();
  await sleep(2 * ROUND_MS);
  return gateways.map((gateway, at) => (1e8 * (gateway.cpuSeconds() - before[at])) / (nowUs() - startUs));
}

async function* figures([writer, reader, alone]: readonly BenchGateway[], port: number): AsyncGenerator<Figure> {
  await sleep(WARM_UP_MS);
  const [ours, polled]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(...(await delaysMs(writer, (during) => watching(reader, 'D2:dint', during))));
    polled.push(...(await delaysMs(writer, (during) => polling(port, during))));
  }
  for (const percent of [50, 99]) {
    const [value, baseline] = [percentile(ours, percent), percentile(polled, percent)];
    const name = `write to read, p${percent}`;
    yield { name, value, unit: 'ms', atMost: percent === 99 ? 5 : undefined, detail: `of ${ours.length} writes` };
    yield { name, value: value / baseline, unit: 'x a polling client', detail: `against ${baseline.toFixed(2)} ms` };
  }
  const [busy, idle] = await processorPercent([reader, alone]);
  const detail = `${busy.toFixed(1)}% of a core against ${idle.toFixed(1)}%`;
  yield { name: 'processor time with one peer', value: busy / idle, unit: 'x no peer', detail };
}

export const measure: Measure = {
  title: "the delay from one CPU's write to another's read",
  async *run() {
    const ports = await freePorts(2);
    const gateways: BenchGateway[] = [];
    try {
      for (const files of [project(1, ports), project(2, ports), project(1, [0], true)])
        gateways.push(await BenchGateway.start(files));
      yield* figures(gateways, ports[0]);
    } finally {
      await Promise.all(gateways.map((gateway) => gateway.stop()));
    }
  },
};
