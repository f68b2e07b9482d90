import { CRC_LENGTH, withCrc } from '../../drivers/modbus/codec';
import { ADAPTER_DELAY_MS, frameGapMs } from '../../drivers/modbus/rtu';
import { characterMs } from '../../drivers/serial/serial-line';
import type { RtuServerSettings } from '../project/server-settings/modbus';
import { isException, isWrite } from './pdu';
import type { Responder } from './responder';
import { BROADCAST, RtuFramer, type Heard } from './rtu-framer';

export interface Line {
  write(frame: Buffer): void;
  failed(error: unknown): void;
}

interface Sent {
  readonly message: Buffer;
  /** It is the same as its request, so hearing it again proves no echo. */
  readonly repeats: boolean;
  readonly echoedBy: number;
}

/** One unit on an open line that others may share. It never speaks unless the last frame was a request to it. */
export class RtuUnit {
  private readonly framer: RtuFramer;
  private readonly gapMs: number;
  private readonly source: string;
  private lastByteAt = -Infinity;
  /** Counts what has come, so that work which waited can tell that the line has moved on. */
  private arrivals = 0;
  private silence: NodeJS.Timeout | undefined;
  private sent: Sent | undefined;
  private echoes: boolean | undefined;

  constructor(
    private readonly settings: RtuServerSettings,
    private readonly responder: Pick<Responder, 'answer'>,
    private readonly line: Line,
  ) {
    this.framer = new RtuFramer(settings.unit);
    this.gapMs = frameGapMs(settings);
    this.source = `Modbus master on ${settings.port}`;
    this.echoes = settings.echo;
  }

  receive(bytes: Buffer): void {
    const now = performance.now();
    const afterGap = now - this.lastByteAt >= this.gapMs;
    this.lastByteAt = now;
    this.arrivals++;
    clearTimeout(this.silence);
    this.silence = setTimeout(() => this.take(this.framer.silence()), this.silenceMs());
    this.take(this.framer.receive(bytes, afterGap));
  }

  close(): void {
    this.arrivals++;
    clearTimeout(this.silence);
  }

  /** A UART hands bytes over when its FIFO of up to 16 fills, or 4 characters after the last. */
  private silenceMs(): number {
    return ADAPTER_DELAY_MS + 20 * characterMs(this.settings);
  }

  private take(frames: readonly Heard[]): void {
    for (const { message, last } of frames) {
      if (this.isEcho(message) || isException(message[1])) continue;
      if (message[0] === BROADCAST && isWrite(message[1]))
        this.responder.answer(message.subarray(1), this.source).catch(this.line.failed);
      else if (message[0] === this.settings.unit && last) this.serve(message).catch(this.line.failed);
    }
  }

  private async serve(request: Buffer): Promise<void> {
    const { arrivals } = this;
    // A frame ends with a gap. Bytes before that make it a longer one, whose CRC is bad.
    await new Promise((resolve) => setTimeout(resolve, Math.ceil(this.gapMs) + 1));
    if (arrivals !== this.arrivals) return;
    const pdu = await this.responder.answer(request.subarray(1), this.source);
    if (arrivals !== this.arrivals) return;
    const message = Buffer.concat([request.subarray(0, 1), pdu]);
    const wireMs = (message.length + CRC_LENGTH) * characterMs(this.settings);
    this.sent = { message, repeats: message.equals(request), echoedBy: performance.now() + wireMs + this.silenceMs() };
    const frame = withCrc(message);
    this.framer.expectEcho(frame);
    this.line.write(frame);
  }

  /** The reply to function 5, 6 or 22 is a valid request, so on a port that hears itself it would be served for ever. */
  private isEcho(message: Buffer): boolean {
    const { sent } = this;
    this.sent = undefined;
    if (!sent) return false;
    const isSame = sent.message.equals(message);
    if (isSame && !sent.repeats) return (this.echoes = true);
    if (!isSame || performance.now() > sent.echoedBy) this.echoes ??= false;
    return isSame && this.echoes !== false;
  }
}
