import type { ModuleBusSide } from '../memory/module-image';
import type { Driving } from '../scan/status';
import type { Frame } from './serial-framer';
import {
  SERIAL_FAULTS,
  sendLimit,
  SerialRun,
  SerialX,
  SerialY,
  type SerialFault,
  type SerialPlan,
} from './serial-plan';

export interface FrameLine {
  /** False when the port is not open. Nothing is kept for later. */
  send(bytes: string): boolean;
  fault(message: string): void;
  /** Text that was written to the play area. */
  play?(text: string): void;
}

const codeOf = (fault: SerialFault | undefined): number => (fault ? SERIAL_FAULTS.indexOf(fault) + 1 : 0);

function bytesOf(words: readonly number[]): string {
  return words.map((word) => String.fromCharCode(word & 0xff, word >> 8)).join('');
}

/**
 * The X/Y handshake, on the bus side of the module's image. The image moves signals and words together, so no frame
 * is torn, and it counts each Y's changes, so no pulse is missed between two exchanges.
 */
export class SerialHandshake {
  private readonly queue: Frame[] = [];
  private readonly written: number[][];
  private versions: readonly number[];
  private y: readonly number[];
  private shown: Frame | undefined = undefined;
  private sendResult: { readonly fault?: SerialFault } | undefined = undefined;
  private lastSendFault: SerialFault | undefined = undefined;
  private dropped = 0;
  private played = 0;
  private wasStopped = false;
  private published = '';

  constructor(
    private readonly bus: ModuleBusSide,
    private readonly status: Driving,
    private readonly plan: SerialPlan,
    private readonly line: FrameLine,
  ) {
    this.written = bus.plan.runs.map(({ count }) => new Array<number>(count).fill(0));
    this.y = this.versions = [...this.written[SerialRun.y]];
  }

  receive(frame: Frame): void {
    if (frame.fault) this.line.fault(frame.fault);
    if (this.queue.length < this.plan.queue) this.queue.push(frame);
    else {
      this.dropped = Math.min(this.dropped + 1, 0x7fff);
      this.line.fault('a frame was dropped, because the program has not read the earlier ones');
    }
  }

  exchange(): void {
    const { bus, written } = this;
    const wasDriving = this.status.isDriving();
    let versions = this.versions;
    for (const write of bus.takeOutputs()) {
      written[write.run].splice(write.at, write.values.length, ...write.values);
      // Left unacknowledged, the Y signals come every time.
      if (write.run === SerialRun.y) versions = write.versions;
      else bus.acknowledge(write);
    }
    // In STOP the handshake stands still: the Y signals that come back in RUN are not new requests.
    if (wasDriving && this.status.isDriving()) this.obey([...written[SerialRun.y]], versions);
    else this.wasStopped = true;
    this.show();
  }

  private play(): void {
    const [number, ...words] = this.written[SerialRun.play];
    if (number !== this.played && number !== 0) this.line.play?.(bytesOf(words).split('\0')[0]);
    this.played = number;
  }

  private obey(y: readonly number[], versions: readonly number[]): void {
    const rises = (signal: number): number => {
      const changes = (versions[signal] - this.versions[signal]) & 0x3fffffff;
      const count = (changes + y[signal] - this.y[signal]) >> 1;
      return this.wasStopped && this.y[signal] && count > 0 ? count - 1 : count;
    };
    this.play();
    if (rises(SerialY.clearOverflow) > 0) this.dropped = 0;
    if (this.shown && rises(SerialY.read) > 0) {
      this.queue.shift();
      this.shown = undefined;
    } else if (!y[SerialY.read]) this.shown = this.queue[0];

    const requests = rises(SerialY.send);
    if (requests > 0) {
      const isProper = requests === 1 && y[SerialY.send] && !this.sendResult;
      const fault = isProper ? this.send() : 'a send request did not keep to the handshake';
      if (fault) this.line.fault(fault);
      this.sendResult = { fault };
      this.lastSendFault = fault;
    }
    if (!y[SerialY.send]) this.sendResult = undefined;
    this.y = y;
    this.versions = versions;
    this.wasStopped = false;
  }

  private send(): SerialFault | undefined {
    const [count, ...words] = this.written[SerialRun.send];
    if (count < 1 || count > sendLimit(this.plan.framing.length)) return 'the send count is out of range';
    const bytes = bytesOf(words).slice(0, count);
    if (this.plan.line.dataBits === 7 && /[\x80-\xff]/.test(bytes)) return 'a byte to send does not fit in 7 data bits';
    return this.line.send(bytes) ? undefined : 'the port was not open for a send';
  }

  private show(): void {
    const { bus, shown, sendResult } = this;
    const text = shown && !shown.fault ? shown.text : '';
    const x = new Uint8Array(bus.plan.points);
    x[SerialX.ready] = 1;
    x[SerialX.overflow] = Number(this.dropped > 0);
    if (shown) x[shown.fault ? SerialX.receiveFailed : SerialX.received] = 1;
    if (sendResult) x[sendResult.fault ? SerialX.sendFailed : SerialX.sent] = 1;
    const results = [codeOf(this.lastSendFault), codeOf(shown?.fault), this.dropped];
    const picture = `${x.join('')} ${results.join()} ${text}`;
    if (picture === this.published) return;
    this.published = picture;

    const area = new Uint16Array(bus.plan.runs[SerialRun.receive].count);
    area[0] = text.length;
    for (let at = 0; at < text.length; at++) area[1 + (at >> 1)] |= text.charCodeAt(at) << (8 * (at & 1));
    bus.beginPoll();
    bus.setInputs(SerialRun.x, x);
    bus.setInputs(SerialRun.results, results);
    bus.setInputs(SerialRun.receive, area);
    bus.publish();
  }
}
