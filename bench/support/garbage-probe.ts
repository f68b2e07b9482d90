// Preloaded into a gateway with --require. The real-time threads never reach their event loops, so the count starts
// and ends inside the call that each of them makes on every turn.
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { isMainThread } from 'node:worker_threads';
import { LinuxClock } from '../../drivers/linux/clock';
import { usBetween } from '../../runtime/scan/ports';
import { ScanSide } from '../../runtime/scan/scan-side';
import { TickSide } from '../../runtime/scan/tick-side';

export interface ProbeSettings {
  /** Gets a `Garbage` in tick.json and scan.json. */
  readonly folder: string;
  readonly warmUpSeconds: number;
  readonly seconds: number;
  /** Allocates on every turn, to show that the count can rise. */
  readonly litter: boolean;
}

export interface Garbage {
  readonly collections: number;
  readonly longestUs: number;
  readonly turns: number;
  /** The rise in the heap, which is all that was allocated if nothing was collected. */
  readonly bytes: number;
}

class Probe {
  litter: unknown;
  private readonly clock = new LinuxClock();
  private readonly profiler = new GCProfiler();
  private stage: 'new' | 'warming' | 'counting' | 'done' = 'new';
  private since = 0;
  private turns = 0;
  private heap = 0;

  constructor(
    private readonly thread: string,
    private readonly settings: ProbeSettings,
  ) {}

  turn(): void {
    const { stage, settings } = this;
    if (settings.litter) this.litter = new Array(1000).fill(0);
    this.turns++;
    const seconds = stage === 'new' ? 0 : stage === 'warming' ? settings.warmUpSeconds : settings.seconds;
    if (stage !== 'done' && (stage === 'new' || usBetween(this.since, this.clock.now()) >= seconds * 1_000_000))
      this.advance();
  }

  private advance(): void {
    this.since = this.clock.now();
    if (this.stage === 'new') this.stage = 'warming';
    else if (this.stage === 'warming') {
      this.stage = 'counting';
      this.turns = 0;
      this.heap = getHeapStatistics().used_heap_size;
      this.profiler.start();
    } else {
      this.stage = 'done';
      const bytes = getHeapStatistics().used_heap_size - this.heap;
      const pauses = this.profiler.stop().statistics.map(({ cost }) => cost);
      const garbage: Garbage = {
        collections: pauses.length,
        longestUs: Math.max(0, ...pauses),
        turns: this.turns,
        bytes,
      };
      const file = join(this.settings.folder, this.thread);
      writeFileSync(file, JSON.stringify(garbage));
      renameSync(file, `${file}.json`);
    }
  }
}

if (!isMainThread) {
  const settings = JSON.parse(process.env.GARBAGE_PROBE as string) as ProbeSettings;
  const [tickProbe, scanProbe] = ['tick', 'scan'].map((thread) => new Probe(thread, settings));
  const { tick } = TickSide.prototype;
  const { step } = ScanSide.prototype;
  TickSide.prototype.tick = function (deadline: number): void {
    tick.call(this, deadline);
    tickProbe.turn();
  };
  ScanSide.prototype.step = function (): void {
    step.call(this);
    scanProbe.turn();
  };
}
