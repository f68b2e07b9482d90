import { PointError } from '../../runtime/points/point';
import { decodeValue, type Value } from '../../runtime/points/values';
import type { Mode, ModeRequest } from '../../runtime/scan/status';
import { parseMcUrl } from '../common/addresses';
import { CommandError, Exit } from '../common/command-error';
import { someOf } from '../interface/audit-log';
import type { Inspection } from '../interface/inspection';
import { LinkError, McClient, type McOptions } from '../mc/client';
import { EndCode, McError } from '../mc/end-codes';
import { McNames, type RemotePoint } from './mc-names';
import { readPoints } from './mc-reads';
import { planWrites } from './mc-writes';
import type { TargetClient } from './target-client';

const PASSWORD = 'RUNGATE_MC_PASSWORD';
const MODES: Readonly<Record<number, Mode>> = { 0: 'run', 2: 'stop', 3: 'pause' };
const HINTS: Readonly<Record<number, string>> = {
  [EndCode.locked]: `; set ${PASSWORD}`,
  [EndCode.wrongPassword]: `; check ${PASSWORD}`,
  [EndCode.notPermitted]: '; a gateway needs servers.mc.write, and a CPU needs online change enabled for the port',
};

const CONTROL_HINTS = { ...HINTS, [EndCode.notPermitted]: '; a gateway needs servers.mc.remote_control' };

/** From the value of SD203. */
export const modeIn = (state: Value): Mode | undefined => MODES[Number(state) & 15];

/** Another gateway, or a real CPU. */
export class McTarget implements TargetClient {
  private readonly client: McClient;
  private readonly names: McNames;

  constructor(
    readonly name: string,
    dir: string,
    options: Pick<McOptions, 'password' | 'timeoutMs'> = { password: process.env[PASSWORD] },
  ) {
    this.client = new McClient({ ...addressOf(name), ...options });
    this.names = new McNames(dir);
  }

  read(names: readonly string[]): Promise<Value[]> {
    return this.values(names, names);
  }

  async inspect(names: readonly string[]): Promise<Inspection> {
    const [state, ...values] = await this.values(['SD203', ...names], names);
    return {
      mode: modeIn(state),
      readings: values.map((value, at) => ({ value, ...this.names.resolve(names[at]).about })),
    };
  }

  async write(values: readonly (readonly [string, string])[]): Promise<void> {
    const points = this.resolve(values.map(([name]) => name));
    await this.writePoints(
      values.map(([, value], at) => [points[at], value]),
      this.names.stringEncoding,
    );
  }

  /** `asked` are the names for a message. */
  async readPoints(points: readonly RemotePoint[], encoding: string, asked: readonly string[]): Promise<Value[]> {
    try {
      const raw = await readPoints(this.client, points);
      return raw.map((bytes, at) => decodeValue(points[at].point, bytes, encoding));
    } catch (error) {
      throw this.explain(error, `the read of ${someOf(asked, String) || 'its mode'}`);
    }
  }

  async writePoints(values: readonly (readonly [RemotePoint, string])[], encoding: string): Promise<void> {
    const written: string[] = [];
    let sending: readonly string[] = [];
    try {
      for (const request of planWrites(values, encoding)) {
        sending = request.names;
        await request.send(this.client);
        written.push(...sending);
      }
    } catch (error) {
      const doubt =
        error instanceof LinkError && error.wasSent ? '. It may or may not have been made, and was not sent again' : '';
      const done = written.length > 0 ? `. Already written: ${written.join(', ')}` : '';
      throw this.explain(error, `the write of ${someOf(sending, String)}`, doubt + done);
    }
  }

  async setMode(mode: ModeRequest): Promise<void> {
    try {
      await this.client.control(mode);
    } catch (error) {
      // A real CPU may reset without a reply.
      if (mode === 'reset' && error instanceof LinkError && error.wasSent) return;
      throw this.explain(error, `remote ${mode.toUpperCase()}`, '', CONTROL_HINTS);
    }
  }

  close(): void {
    this.client.close();
  }

  private async values(names: readonly string[], asked: readonly string[]): Promise<Value[]> {
    return this.readPoints(this.resolve(names), this.names.stringEncoding, asked);
  }

  private resolve(names: readonly string[]): RemotePoint[] {
    try {
      return names.map((name) => this.names.resolve(name));
    } catch (error) {
      throw error instanceof PointError ? new CommandError(error.message) : error;
    }
  }

  private explain(error: unknown, request: string, after = '', hints = HINTS): unknown {
    if (error instanceof PointError) return new CommandError(error.message);
    if (error instanceof LinkError)
      return new CommandError(`${this.name} did not answer ${request}: ${error.message}${after}`);
    if (!(error instanceof McError)) return error;
    return new CommandError(`${this.name} refused ${request}: ${error.message}${hints[error.endCode] ?? ''}${after}`);
  }
}

function addressOf(url: string): { host: string; port: number } {
  const address = parseMcUrl(url);
  if (address) return address;
  // It is not repeated, since it may hold a password.
  throw new CommandError(
    `a target is written mc://HOST:PORT, with the port in decimal; a password goes in ${PASSWORD}`,
    Exit.usage,
  );
}
