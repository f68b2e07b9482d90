import { setTimeout as sleep } from 'node:timers/promises';
import { ModuleBusSide, type ModuleImage } from '../../runtime/memory/module-image';
import { Framer } from '../../runtime/modules/serial-framer';
import { SerialHandshake } from '../../runtime/modules/serial-handshake';
import type { SerialPlan } from '../../runtime/modules/serial-plan';
import type { StatusBlock } from '../../runtime/scan/status';
import { Backoff } from '../bus/backoff';
import { unconfirmedWarning, type ModuleStatus } from '../bus/buses';
import { FaultLog, type BusLog } from '../bus/fault-log';
import { reasonOf } from '../errors';
import type { ByteStream } from './byte-stream';
import { RelayBoard } from './relay-board';
import { characterMs, openSerialLine } from './serial-line';

const STEP_MS = 2;
/** While this thread is held up it hears nothing, which must not count as silence on the line. */
const LONGEST_STEP_MS = 10;
const STOP_LIMIT_MS = 2500;

/** One serial module on its port, which it opens again whenever it is missing. Main thread only. */
export class SerialModule {
  private readonly bus: ModuleBusSide;
  private readonly framer: Framer;
  private readonly board: RelayBoard | undefined;
  private readonly handshake: SerialHandshake | undefined;
  private readonly faults: FaultLog;
  private readonly backoff = new Backoff();
  private readonly timer: NodeJS.Timeout;
  private stream: ByteStream | undefined;
  private changing: Promise<void> | undefined;
  private steppedAt = performance.now();
  private wireFreeAt = 0;
  private isClosing = false;
  private wasOnline = false;
  private wasDriving = false;
  private requests = 0;
  private errors = 0;
  private roundTripUs: number | null = null;
  private lastFault: string | null = null;

  constructor(
    image: ModuleImage,
    private readonly plan: SerialPlan,
    private readonly cpu: StatusBlock,
    private readonly log: BusLog,
    private readonly open = openSerialLine,
  ) {
    const status = { isDriving: () => !this.isClosing && cpu.isDriving() };
    const fault = (message: string): void => this.fault(message);
    this.bus = new ModuleBusSide(image, status);
    this.faults = new FaultLog(log, `module ${image.plan.name}`);
    this.framer = new Framer(plan.framing, (frame) => {
      this.board?.receive(frame, performance.now());
      this.handshake?.receive(frame);
    });
    if (plan.board) {
      this.board = new RelayBoard(this.bus, plan.board, {
        command: (text) => {
          this.send(text + (plan.framing.delimiter ?? ''));
          return this.wireFreeAt - performance.now();
        },
        flush: () => this.framer.clear(),
        fault,
        answered: (ms) => (this.roundTripUs = Math.round(ms * 1000)),
      });
    } else this.handshake = new SerialHandshake(this.bus, status, plan, { send: (bytes) => this.send(bytes), fault });
    this.timer = setInterval(() => this.step(), STEP_MS);
  }

  status(): ModuleStatus {
    const { requests, errors, roundTripUs, lastFault } = this;
    const { state, plan } = this.bus;
    const figures = { requests, errors, roundTripUs, lastFault };
    return {
      name: plan.name,
      bus: this.plan.line.port,
      online: state === 'online',
      state,
      awaitsRejoin: false,
      ...figures,
    };
  }

  /** False when a relay board did not confirm its safe values. */
  async stop(): Promise<boolean> {
    const { board } = this;
    this.isClosing = true;
    if (board) {
      board.isClosing = true;
      board.isSettled = false;
    }
    const limit = performance.now() + STOP_LIMIT_MS;
    const isBusy = (): boolean => (board && !board.isSettled) || performance.now() < this.wireFreeAt;
    while ((this.stream || this.changing) && isBusy() && performance.now() < limit) await sleep(STEP_MS);
    clearInterval(this.timer);
    await this.changing;
    const { stream } = this;
    this.stream = undefined;
    await stream?.close(false);
    const isSafe = !board || board.isSettled || this.plan.board?.outputs.length === 0;
    if (!isSafe) this.log.warn(unconfirmedWarning(this.bus.plan.name));
    return isSafe;
  }

  private step(): void {
    const now = performance.now();
    this.framer.pass(Math.min(now - this.steppedAt, LONGEST_STEP_MS));
    this.steppedAt = now;
    this.faults.summarise(now);
    this.handshake?.exchange();
    const isDriving = this.cpu.isDriving();
    if (this.wasDriving && !isDriving) this.board?.goSafe();
    this.wasDriving = isDriving;
    if (this.stream) this.board?.step(now);
    else if (!this.changing && !this.isClosing && now >= this.backoff.until) this.change(this.connect());
    const isOnline = this.bus.state === 'online';
    if (isOnline && !this.wasOnline) this.faults.recovered('online');
    this.wasOnline = isOnline;
  }

  private change(work: Promise<void>): void {
    this.changing = work.then(() => (this.changing = undefined));
  }

  private async connect(): Promise<void> {
    let stream: ByteStream | undefined;
    const isCurrent = (): boolean => stream !== undefined && stream === this.stream;
    try {
      this.stream = stream = await this.open(this.plan.line, {
        received: (bytes) => {
          if (!isCurrent()) return;
          this.backoff.reset();
          this.framer.take(bytes.toString('latin1'));
        },
        broken: (reason) => isCurrent() && this.lose(reason),
      });
    } catch (error) {
      return this.lose(reasonOf(error));
    }
    this.board?.restart();
    if (this.board) return;
    this.framer.join();
    this.bus.setState('online');
  }

  private lose(reason: string): void {
    const { stream } = this;
    this.stream = undefined;
    this.framer.cut();
    this.board?.restart();
    this.fault(reason);
    this.bus.setState('lost');
    this.backoff.failed(performance.now());
    if (stream) this.change(stream.close(true));
  }

  private send(bytes: string): boolean {
    if (!this.stream) return false;
    this.requests++;
    this.wireFreeAt = Math.max(this.wireFreeAt, performance.now()) + bytes.length * characterMs(this.plan.line);
    this.stream.write(Buffer.from(bytes, 'latin1'));
    return true;
  }

  private fault(message: string): void {
    this.errors++;
    this.lastFault = message;
    this.faults.fault(message, performance.now());
  }
}
