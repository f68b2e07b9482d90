import { AccessRefused, locate, nameOf, type Run, type RunWrite } from '../../common/runs';
import { someOf, type AuditLog } from '../../interface/audit-log';
import type { Peer } from '../../interface/peer';
import { EndCode, McError } from '../../mc/end-codes';
import { FieldReader, FieldWriter } from '../../mc/fields';
import { readEnvelope, Subheader, writeFrame, type Route } from '../../mc/frame';
import { describeWrite, mayWrite, type ServerAccess } from '../../servers/access';
import type { Devices } from '../request';
import { readRequest, valuesOf, writeRequest, type Onward } from './device-requests';
import { hopsOf, nextTimer } from './hops';

/** How one request goes on. */
export interface Passage {
  /** Such as "network 3 station 1". */
  readonly name: string;
  readonly next: Peer;
  /** As the next station is to see it. */
  readonly route: Route;
  /** The monitoring timer with which it came. */
  readonly timer: number;
  /** By `performance.now()`. */
  readonly deadlineMs: number;
  readonly isReadOnly: boolean;
}

/** Another CPU, for the length of one request, with no more rights than the client has on this one. */
export class RemoteCpu implements Devices {
  constructor(
    private readonly access: ServerAccess,
    private readonly passage: Passage,
  ) {}

  get name(): string {
    return this.passage.name;
  }

  read(runs: readonly Run[]): Promise<Uint8Array[]> {
    return this.ask(readRequest(runs), (reply) => valuesOf(runs, reply));
  }

  write(runs: readonly RunWrite[], source: string): Promise<void> {
    return this.change(writeRequest(runs), source, {
      isPermitted: runs.every((run) => this.mayWrite(run)),
      log: this.access.gateway.audit.writes,
      attempt: () => `write ${someOf(runs, nameOf)}`,
      deed: () => `wrote ${someOf(runs, describeWrite)}`,
    });
  }

  /** `what` is such as "STOP". */
  control(request: Onward, what: string, source: string): Promise<void> {
    return this.change(request, source, {
      isPermitted: this.access.permissions.remoteControl,
      log: this.access.gateway.audit.modes,
      attempt: () => `request ${what}`,
      deed: () => `requested ${what}`,
    });
  }

  /** Sends it once. `take` must use up the data of the reply. */
  async ask<Value>({ command, subcommand, data }: Onward, take: (reply: FieldReader) => Value): Promise<Value> {
    const { next, route, timer, deadlineMs } = this.passage;
    const options = { timeoutMs: Math.ceil(deadlineMs - performance.now()), hops: hopsOf(timer) };
    if (options.timeoutMs <= 0) throw new McError(EndCode.unreachable);
    const body = new FieldWriter('binary').number(command, 2).number(subcommand, 2).raw(data).bytes();
    const frame = writeFrame(Subheader.request, { coding: 'binary', route }, nextTimer(timer), body);
    const outcome = await next.relay(frame, options);
    // A refusal is of the password with which the connection was opened.
    if (outcome.kind === 'refused' || outcome.kind === 'not-sent') throw new McError(EndCode.unreachable);
    if (outcome.kind === 'unknown') throw new McError(EndCode.noAnswer);
    const reply = new FieldReader(outcome.value, 'binary');
    readEnvelope(reply);
    const endCode = reply.number(2);
    if (endCode !== EndCode.ok) throw new McError(endCode);
    try {
      const value = take(reply);
      reply.end();
      return value;
    } catch (error) {
      // The client's own request was sound.
      throw error instanceof McError ? new McError(EndCode.noAnswer) : error;
    }
  }

  private async change(
    request: Onward,
    source: string,
    change: { isPermitted: boolean; log: AuditLog; attempt(): string; deed(): string },
  ): Promise<void> {
    const done = (): string => `${source} ${change.deed()} on ${this.name}`;
    try {
      if (!change.isPermitted || this.passage.isReadOnly) throw new McError(EndCode.notPermitted);
      await this.ask(request, () => undefined);
    } catch (error) {
      if (!(error instanceof McError)) throw error;
      const refused = (): string => `${source} could not ${change.attempt()} on ${this.name}: ${error.message}`;
      if (error.endCode !== EndCode.noAnswer) this.access.gateway.audit.refusals.record(source, refused);
      else change.log.record(source, () => `${done()}, but no reply came: the outcome is unknown`);
      throw error;
    }
    change.log.record(source, done);
  }

  /** Ranges hold for devices of the same names. R and G are other memory there than the ranges mean here. */
  private mayWrite(run: Run): boolean {
    const { permissions, gateway } = this.access;
    if (typeof permissions.write === 'boolean') return permissions.write;
    if (run.device === 'R' || run.device === 'G') return false;
    try {
      return mayWrite(permissions, locate(run, gateway.project.layout));
    } catch (error) {
      if (error instanceof AccessRefused) return false;
      throw error;
    }
  }
}
