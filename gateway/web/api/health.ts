import { setTimeout as sleep } from 'node:timers/promises';
import type { Gateway } from '../../interface/gateway';
import { Progress } from '../../systemd/progress';

const PATIENCE_MS = 2000;
/** Ticks are counted over this long, so that an answer is about now and not about the time since the last question. */
const WATCH_MS = 250;

/** The judgement that feeds systemd's watchdog, made only when someone asks. Those who ask at once share one look. */
export class Health {
  private readonly progress: Progress;
  private look: Promise<string | null> | undefined;

  constructor(gateway: Gateway) {
    this.progress = new Progress(gateway);
  }

  /** Names what makes no progress. */
  findStall(): Promise<string | null> {
    return (this.look ??= this.watch().finally(() => (this.look = undefined)));
  }

  private async watch(): Promise<string | null> {
    this.progress.forgetTicks();
    await sleep(WATCH_MS, undefined, { ref: false });
    return (await this.progress.findStall(PATIENCE_MS)) ?? null;
  }
}
