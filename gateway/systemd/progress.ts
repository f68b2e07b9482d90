import { within } from '../common/deadline';
import type { Gateway } from '../interface/gateway';

/** Looks for a thread or a loop that has stopped. A CPU in STOP and a module that does not answer are healthy. */
export class Progress {
  private ticks = 0;
  private question: Promise<boolean> | undefined;

  constructor(private readonly gateway: Pick<Gateway, 'point' | 'read' | 'status'>) {}

  /** Names what has made no progress since the last call. The main thread shows its own by getting here. */
  async findStall(patienceMs: number): Promise<string | undefined> {
    const answered = await this.scanAnswers(patienceMs);
    const { lateness, modules } = this.gateway.status();
    const ticked = lateness.tick.count !== this.ticks;
    this.ticks = lateness.tick.count;
    if (!ticked) return 'the tick thread';
    if (!answered) return 'the scan thread';
    const module = modules.find(({ stalled }) => stalled);
    return module && `the bus of module ${module.name}`;
  }

  /** Only the ticks from now on count for the next `findStall`. */
  forgetTicks(): void {
    this.ticks = this.gateway.status().lateness.tick.count;
  }

  /** The scan thread serves a read between two scans, in any mode. One that is overdue is awaited, not sent again. */
  private async scanAnswers(patienceMs: number): Promise<boolean> {
    const question = (this.question ??= this.gateway.read([this.gateway.point('SM0')]).then(
      () => true,
      () => false,
    ));
    if (!(await within(patienceMs, question))) return false;
    this.question = undefined;
    return question;
  }
}
