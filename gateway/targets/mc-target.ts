import { PointError } from '../../runtime/points/point';
import { decodeValue, type Value } from '../../runtime/points/values';
import type { Mode } from '../../runtime/scan/status';
import { CommandError, Exit } from '../cli/command';
import { LinkError, McClient, type McOptions } from '../mc/client';
import { EndCode, McError } from '../mc/end-codes';
import { someOf } from '../servers/audit-log';
import { McNames } from './mc-names';
import { readPoints } from './mc-reads';
import { planWrites } from './mc-writes';
import type { Inspection, TargetClient } from './target';

const PASSWORD = 'RUNGATE_MC_PASSWORD';
/** The low four bits of SD203. */
const MODES: Readonly<Record<number, Mode>> = { 0: 'run', 2: 'stop', 3: 'pause' };
const HINTS: Readonly<Record<number, string>> = {
  [EndCode.locked]: `; set ${PASSWORD}`,
  [EndCode.wrongPassword]: `; check ${PASSWORD}`,
  [EndCode.notPermitted]: '; a gateway needs servers.mc.write, and a CPU needs online change enabled for the port',
};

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
      mode: MODES[Number(state) & 15],
      readings: values.map((value, at) => ({ value, ...this.names.resolve(names[at]).about })),
    };
  }

  async write(values: readonly (readonly [string, string])[]): Promise<void> {
    const written: string[] = [];
    let sending: readonly string[] = [];
    try {
      const resolved = values.map(([name, value]) => [this.names.resolve(name), value] as const);
      for (const request of planWrites(resolved, this.names.stringEncoding)) {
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

  close(): void {
    this.client.close();
  }

  private async values(names: readonly string[], asked: readonly string[]): Promise<Value[]> {
    try {
      const points = names.map((name) => this.names.resolve(name));
      const raw = await readPoints(this.client, points);
      return raw.map((bytes, at) => decodeValue(points[at].point, bytes, this.names.stringEncoding));
    } catch (error) {
      throw this.explain(error, `the read of ${someOf(asked, String)}`);
    }
  }

  private explain(error: unknown, request: string, after = ''): unknown {
    if (error instanceof PointError) return new CommandError(error.message);
    if (error instanceof LinkError)
      return new CommandError(`${this.name} did not answer ${request}: ${error.message}${after}`);
    if (!(error instanceof McError)) return error;
    return new CommandError(`${this.name} refused ${request}: ${error.message}${HINTS[error.endCode] ?? ''}${after}`);
  }
}

function addressOf(url: string): { host: string; port: number } {
  const [, inBrackets, host = inBrackets, port] =
    /^mc:\/\/(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})\/?$/i.exec(url) ?? [];
  if (host && Number(port) >= 1 && Number(port) <= 0xffff) return { host, port: Number(port) };
  // It is not repeated, since it may hold a password.
  throw new CommandError(
    `a target is written mc://HOST:PORT, with the port in decimal; a password goes in ${PASSWORD}`,
    Exit.usage,
  );
}
