import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { pino } from 'pino';
import { EdgeSorter } from '../../drivers/gpio/edge-sorter';
import { LINE_EVENT } from '../../drivers/gpio/uapi';
import { loadForRunning } from '../../gateway/live/load';
import type { Project } from '../../gateway/project/project';
import { PointResolver } from '../../runtime/points/resolver';
import { TICK_US, type EdgeSink, type PinPort } from '../../runtime/scan/ports';
import { RequestClient } from '../../runtime/scan/request-client';
import { ScanSide } from '../../runtime/scan/scan-side';
import { createSharedState } from '../../runtime/scan/shared-state';
import { TickSide } from '../../runtime/scan/tick-side';
import { VirtualClock } from '../../runtime/scan/virtual-clock';
import type { Measure } from '../support/figure';
import { scratchFolder } from '../support/scratch';
import { median, nanoseconds } from '../support/statistics';

/** The kernel's events for an encoder on lines 5 and 6 that turns 200 cycles forward and 50 back. */
const RECORDING = join(__dirname, '../../../bench/recordings/encoder.bin.gz');
const LINES = [5, 6];
const NET_CYCLES = 150;
const REPEATS = 200;
const EVENTS_PER_TICK = 200;
const ROUNDS = 21;

const FILES = {
  'rungate.yaml': `format: 1
board: sim
cpu: { scan: 1ms }
programs: [{ file: main.st }]
gpio: { pins: { X0: { line: GPIO5 }, X1: { line: GPIO6 } } }
`,
  'main.st': 'UDCNT2(TRUE, X0, 32767, C0);\n',
};

/** The recording end to end, renumbered and restamped to come at a steady rate from the second tick, as one read a tick. */
function reads(): Uint16Array[] {
  const events = Buffer.concat(Array<Buffer>(REPEATS).fill(gunzipSync(readFileSync(RECORDING))));
  for (let index = 0; index < events.length / LINE_EVENT.size; index++) {
    const at = index * LINE_EVENT.size;
    const us = TICK_US + (index * TICK_US) / EVENTS_PER_TICK;
    events.writeBigUInt64LE(BigInt(us * 1000), at + LINE_EVENT.timestampNs);
    events.writeUInt32LE(index + 1, at + LINE_EVENT.sequence);
  }
  const bytes = EVENTS_PER_TICK * LINE_EVENT.size;
  return Array.from(
    { length: events.length / bytes },
    (_, read) => new Uint16Array(events.buffer, events.byteOffset + read * bytes, bytes / 2),
  );
}

/** Stands in for the kernel's `read`, and for nothing after it. */
class ReplayedPins implements PinPort {
  waiting: Uint16Array | undefined;
  private readonly queue = new EdgeSorter(LINES, 0);
  readInputs = (): number => 0;
  writeOutputs(): void {}
  lostEdges = (): number => this.queue.lost;

  drainEdges(sink: EdgeSink): void {
    if (this.waiting) this.queue.deliver(this.waiting, EVENTS_PER_TICK, sink);
    this.waiting = undefined;
  }
}

async function eventsPerSecond({ cpu, plan, layout, compiled }: Project, batches: Uint16Array[]): Promise<number> {
  const shared = createSharedState(cpu, { ...plan, simulated: false }, layout);
  const [clock, pins] = [new VirtualClock(), new ReplayedPins()];
  const scan = new ScanSide(shared, compiled, { clock, pins });
  const tick = new TickSide(shared, pins);
  const turn = (batch?: Uint16Array): void => {
    pins.waiting = batch;
    tick.tick(clock.now());
    scan.step();
    clock.us += TICK_US;
  };
  turn();
  turn();
  const elapsed = nanoseconds(() => batches.forEach(turn));
  const answer = new RequestClient(shared).read([new PointResolver(layout, compiled.labels).resolve('CN0')]);
  scan.step();
  const count = Buffer.from((await answer)[0]).readInt16LE();
  if (count !== NET_CYCLES * REPEATS) throw new Error(`UDCNT2 counted ${count}, not ${NET_CYCLES * REPEATS}.`);
  return (batches.length * EVENTS_PER_TICK * 1e9) / elapsed;
}

export const measure: Measure = {
  title: 'recorded kernel events through decoding, ordering and counting',
  async *run() {
    const project = loadForRunning(scratchFolder(FILES), pino({ enabled: false }));
    const batches = reads();
    const rates: number[] = [];
    for (let round = 0; round < ROUNDS; round++) rates.push(await eventsPerSecond(project, batches));
    const detail = `the slowest round took ${Math.min(...rates).toFixed(0)} a second`;
    yield { name: 'an encoder into UDCNT2', value: median(rates), unit: 'events/s', atLeast: 200_000, detail };
  },
};
