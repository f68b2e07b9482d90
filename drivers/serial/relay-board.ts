import type { ModuleBusSide, OutputWrite } from '../../runtime/memory/module-image';
import type { Frame } from '../../runtime/modules/serial-framer';
import type { RelayBoardPlan } from '../../runtime/modules/serial-plan';
import { Backoff } from '../bus/backoff';

/** What a board needs of its port. */
export interface BoardLine {
  /** Adds the delimiter. Gives the time on the wire, in ms. */
  command(text: string): number;
  /** Forgets a part of a reply. */
  flush(): void;
  fault(message: string): void;
  answered(roundTripMs: number): void;
}

interface Request {
  readonly command: string;
  /** None when the board does not answer this command. */
  readonly replies: readonly string[];
  readonly done: (reply: number) => void;
  readonly sentAt: number;
  dueAt: number;
  reply?: number;
}

/** After each command: a board that does not answer carries it out, and a doubled reply shows itself. */
const COMMAND_PAUSE_MS = 5;

/** Keeps an ASCII relay board's outputs and polls its inputs, one command at a time. */
export class RelayBoard {
  /** Once set, the outputs get their safe values and the inputs are left alone. */
  isClosing = false;
  /** Whether every output has been confirmed as it should now be. */
  isSettled = false;
  private readonly backoff = new Backoff();
  private request: Request | undefined;
  private failures = 0;
  private quietUntil = 0;
  private nextPollAt = 0;
  private nextRefreshAt = 0;
  private nextInput = 0;
  private lastOutput = -1;
  private writesInARow = 0;
  private hasPolled = false;
  /** How many more writes may go ahead of polls and of a lost board's pause. */
  private urgentWrites = 0;
  /** The commands whose latest try failed. */
  private readonly failing = new Set<string>();

  constructor(
    private readonly bus: ModuleBusSide,
    private readonly plan: RelayBoardPlan,
    private readonly line: BoardLine,
  ) {}

  /** The port has opened, or closed. */
  restart(): void {
    this.request = undefined;
    this.isSettled = this.hasPolled = false;
    this.nextInput = this.nextPollAt = 0;
    this.bus.resendOutputs();
  }

  /** The CPU has stopped driving. Each output gets one try at once, even on a lost board, which may still hear us. */
  goSafe(): void {
    this.urgentWrites = this.plan.outputs.length;
  }

  receive(frame: Frame, now: number): void {
    const { request } = this;
    if (now < this.quietUntil) return;
    if (frame.fault) return this.fail(frame.fault, now);
    if (frame.text === '') return;
    const reply = request?.replies.indexOf(frame.text) ?? -1;
    if (request && reply >= 0 && request.reply === undefined) {
      request.reply = reply;
      request.dueAt = now + COMMAND_PAUSE_MS;
      this.line.answered(now - request.sentAt);
    } else if (frame.text !== request?.command) this.fail('the board sent an unexpected reply', now);
  }

  step(now: number): void {
    const { request } = this;
    if (request) {
      if (now < request.dueAt) return;
      if (request.reply === undefined && request.replies.length > 0)
        return this.fail(`no reply to ${JSON.stringify(request.command)}`, now);
      this.request = undefined;
      this.failing.delete(request.command);
      request.done(request.reply ?? 0);
    }
    const isUrgent = this.isClosing || this.urgentWrites > 0;
    if (now >= this.quietUntil && (isUrgent || now >= this.backoff.until)) this.sendNext(now);
  }

  private sendNext(now: number): void {
    const { bus, plan } = this;
    const writes = bus.takeOutputs();
    this.isSettled = writes.length === 0;
    if (this.isSettled) this.nextRefresh(now);
    const isUrgent = this.urgentWrites > 0;
    if (isUrgent) this.urgentWrites--;
    const pollIsDue = !this.isClosing && !isUrgent && plan.inputs.length > 0 && now >= this.nextPollAt;
    // Outputs go first, but busy ones must not starve the inputs.
    if (writes.length > 0 && !(pollIsDue && this.writesInARow >= plan.outputs.length)) this.write(writes, now);
    else if (pollIsDue) this.poll(now);
  }

  private nextRefresh(now: number): void {
    if (this.plan.inputs.length === 0) this.succeed();
    if (now < this.nextRefreshAt || this.isClosing) return;
    if (this.nextRefreshAt > 0) this.bus.resendOutputs();
    this.nextRefreshAt = now + this.plan.refreshMs;
  }

  /** In turn, so that an output which the board refuses cannot keep another from going safe. */
  private write(writes: readonly OutputWrite[], now: number): void {
    const write = writes.find(({ run }) => run > this.lastOutput) ?? writes[0];
    const { on, off, reply } = this.plan.outputs[write.run];
    this.lastOutput = write.run;
    this.writesInARow++;
    this.ask(write.values[0] ? on : off, reply === undefined ? [] : [reply], now, () => {
      this.failing.delete(on);
      this.failing.delete(off);
      this.bus.acknowledge(write);
    });
  }

  private poll(now: number): void {
    const { bus, plan } = this;
    const { ask, on, off } = plan.inputs[this.nextInput];
    this.writesInARow = 0;
    this.ask(ask, [off, on], now, (level) => {
      bus.setInputs(plan.outputs.length + this.nextInput, [level]);
      if (++this.nextInput < plan.inputs.length) return;
      this.nextInput = 0;
      this.nextPollAt = now + plan.pollMs;
      this.hasPolled = true;
      bus.publish();
      this.succeed();
    });
  }

  private ask(command: string, replies: readonly string[], now: number, done: Request['done']): void {
    this.line.flush();
    const waitMs = this.line.command(command) + (replies.length > 0 ? this.plan.timeoutMs : COMMAND_PAUSE_MS);
    this.request = { command, replies, done, sentAt: now, dueAt: now + waitMs };
  }

  private succeed(): void {
    if (this.failing.size > 0 || (this.plan.inputs.length > 0 && !this.hasPolled)) return;
    this.failures = 0;
    this.backoff.reset();
    this.bus.setState('online');
  }

  private fail(message: string, now: number): void {
    if (this.request) this.failing.add(this.request.command);
    this.request = undefined;
    this.line.fault(message);
    // A reply does not say what it answers, so a late one must find no request.
    this.quietUntil = now + this.plan.timeoutMs;
    if (++this.failures <= this.plan.retries) return;
    this.backoff.failed(now);
    this.hasPolled = false;
    this.nextInput = 0;
    if (this.bus.state !== 'lost') this.bus.setState('lost');
    else if (!this.isClosing) this.bus.resendOutputs();
  }
}
