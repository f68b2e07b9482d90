import { Backoff } from '../../drivers/bus/backoff';
import type { ByteStream } from '../../drivers/serial/byte-stream';
import { IN_USE, openSerialLine } from '../../drivers/serial/serial-line';
import { CommandError } from '../common/command-error';
import type { Gateway } from '../interface/gateway';
import type { RtuServerSettings } from '../project/server-settings/modbus';
import type { Responder } from './responder';
import { RtuUnit } from './rtu';

/** Keeps the server's serial port open. An adapter may be plugged in late, and unplugged. */
export class RtuPort {
  private readonly backoff = new Backoff();
  private open: { readonly stream: ByteStream; readonly unit: RtuUnit } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private trouble: string | undefined;
  private closed = false;

  constructor(
    private readonly settings: RtuServerSettings,
    private readonly responder: Responder,
    private readonly gateway: Pick<Gateway, 'log' | 'audit'>,
  ) {}

  /** Throws a `CommandError` if another program has the port. */
  async start(): Promise<void> {
    await this.connect().catch((error: Error) => {
      if (error.message.endsWith(IN_USE)) throw new CommandError(`servers.modbus.rtu: ${error.message}.`);
      this.retry(error.message);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.release();
  }

  private async connect(): Promise<void> {
    const { settings, gateway } = this;
    const unit = new RtuUnit(settings, this.responder, {
      write: (frame) => this.open?.stream.write(frame),
      failed: (error) =>
        gateway.audit.refusals.record(settings.port, () => `the Modbus server met an internal error: ${String(error)}`),
    });
    const stream = await openSerialLine(settings, {
      received: (bytes) => unit.receive(bytes),
      broken: (reason) => void (this.open?.unit === unit && this.release().then(() => this.retry(reason))),
    });
    this.open = { stream, unit };
    if (this.closed) return this.release();
    this.trouble = undefined;
    this.backoff.reset();
    gateway.log.info(`the Modbus server listens on ${settings.port}, as unit ${settings.unit}`);
  }

  private async release(): Promise<void> {
    const { open } = this;
    this.open = undefined;
    open?.unit.close();
    await open?.stream.close(true);
  }

  private retry(reason: string): void {
    if (this.closed) return;
    if (this.trouble === undefined) this.gateway.log.warn(`the Modbus server waits for its serial port: ${reason}`);
    this.trouble = reason;
    this.backoff.failed(0);
    const again = (): void => void this.connect().catch((error: Error) => this.retry(error.message));
    this.timer = setTimeout(again, this.backoff.until);
  }
}
