import type { StationNumbers } from '../../runtime/scan/routing-table';
import { EndCode, McError } from '../mc/end-codes';
import { FieldReader, FieldWriter, type Coding } from '../mc/fields';
import {
  Command,
  frameLength,
  OWN_STATION,
  readEnvelope,
  Subheader,
  writeFrame,
  writeRoute,
  type Envelope,
} from '../mc/frame';
import { NEED_MORE, NOT_A_FRAME, type Client, type Protocol, type Reply } from '../servers/protocol';
import { CPU_COMMANDS } from './cpu-commands';
import { DEVICE_COMMANDS } from './device-commands';
import { commandOf1E, findCommand1E, frameLength1E, reply1E } from './frame-1e';
import { RELAYED_CPU_COMMANDS } from './relay/cpu-commands';
import { Router } from './relay/router';
import { Turns } from './relay/turns';
import { endCodeOf, type Station } from './request';

const COMMANDS = new Map([...DEVICE_COMMANDS, ...CPU_COMMANDS]);
const FOR_DEVICES = new Set(DEVICE_COMMANDS.map(([command]) => command));
/** The remote password belongs to this port, whichever station a frame names. */
const FOR_PORT = new Set<number>([Command.unlock, Command.lock]);

// The first byte tells the frames apart: below 20H, "0" or "1" for 1E; 50H, 54H or "5" for 3E and 4E.
const codingOf = (bytes: Buffer): Coding => (bytes[0] >= 0x30 && bytes[0] <= 0x39 ? 'ascii' : 'binary');
const is1E = (bytes: Buffer): boolean => bytes[0] <= 0x31;

/** A 3E or 4E request, as far as it could be read. */
interface Head {
  readonly envelope: Envelope;
  timer: number;
  command: number;
  subcommand: number;
}

function readCommand(data: FieldReader, head: Head): void {
  head.timer = data.number(2);
  head.command = data.number(2);
  head.subcommand = data.number(2);
}

function errorReply({ envelope, command, subcommand }: Head, endCode: number): Buffer {
  const details = writeRoute(new FieldWriter(envelope.coding), envelope.route).number(command, 2).number(subcommand, 2);
  return writeFrame(Subheader.reply, envelope, endCode, details.bytes());
}

/** Nothing, when the header is short or has letters where numbers belong: a reply would have no route. */
function readHead(data: FieldReader): Head | undefined {
  try {
    return { envelope: readEnvelope(data), timer: 0, command: 0, subcommand: 0 };
  } catch {
    return undefined;
  }
}

/** Answers 1E, 3E and 4E frames, each in the form in which it came. */
export class McProtocol implements Protocol {
  readonly name = 'MC protocol';
  readonly key = 'servers.mc';
  /** Twice the longest valid request, so that one which is merely over a limit gets that limit's end code. */
  readonly maxFrameBytes = 16384;
  private readonly router: Router;
  private readonly turns = new Turns();

  constructor(
    private readonly station: Station,
    private readonly numbers: StationNumbers,
  ) {
    this.router = new Router(station.access, numbers);
  }

  frameLength(bytes: Buffer): number {
    if (is1E(bytes)) return frameLength1E(bytes, codingOf(bytes));
    const length = frameLength(bytes, codingOf(bytes), Subheader.request);
    return length === undefined ? NEED_MORE : length || NOT_A_FRAME;
  }

  handle(frame: Buffer, client: Client): Promise<Reply> {
    const data = new FieldReader(frame, codingOf(frame));
    const atMs = performance.now();
    const serve = (): Promise<Reply> =>
      is1E(frame) ? this.handle1E(data, client, atMs) : this.handle3E(data, client, atMs);
    return client.transport === 'udp' && this.router.canRelay ? this.turns.take(client, serve) : serve();
  }

  refuse(bytes: Buffer): Reply {
    const coding = codingOf(bytes);
    if (is1E(bytes)) {
      const command = commandOf1E(bytes, coding);
      if (command === undefined) return undefined;
      return reply1E(command, coding, findCommand1E(command) ? EndCode.lengthMismatch : EndCode.unknownCommand).bytes();
    }
    const data = new FieldReader(bytes, coding);
    const head = this.frameLength(bytes) > 0 ? readHead(data) : undefined;
    if (!head) return undefined;
    try {
      readCommand(data, head);
    } catch {
      // The reply names as much of the command as came.
    }
    return errorReply(head, EndCode.lengthMismatch);
  }

  private async handle3E(data: FieldReader, client: Client, atMs: number): Promise<Reply> {
    const head = readHead(data);
    if (!head) return void client.close();
    try {
      readCommand(data, head);
      const { envelope, timer, command, subcommand } = head;
      this.admit(client, command === Command.unlock);
      const remote = this.router.find({ route: envelope.route, timer, source: client.source, atMs });
      const handler = COMMANDS.get(command);
      if (!handler?.subcommands.includes(subcommand)) throw new McError(EndCode.unknownCommand);
      const reply = new FieldWriter(data.coding);
      const request = {
        station: this.station,
        devices: remote ?? this.station.access,
        client,
        subcommand,
        data,
        reply,
      };
      if (!remote || FOR_DEVICES.has(command) || FOR_PORT.has(command)) await handler.serve(request);
      else {
        const relay = RELAYED_CPU_COMMANDS.get(command);
        if (!relay) throw new McError(EndCode.unknownCommand);
        await relay(request, remote);
      }
      return writeFrame(Subheader.reply, envelope, EndCode.ok, reply.bytes());
    } catch (error) {
      return errorReply(head, endCodeOf(error));
    }
  }

  private async handle1E(data: FieldReader, client: Client, atMs: number): Promise<Reply> {
    const command = data.number(1);
    try {
      const handler = findCommand1E(command);
      if (!handler) throw new McError(EndCode.unknownCommand);
      const pc = data.number(1);
      const timer = data.number(2);
      this.admit(client, false);
      const route = { ...OWN_STATION, network: pc === OWN_STATION.pc ? 0 : this.numbers.network, pc };
      const devices = this.router.find({ route, timer, source: client.source, atMs }) ?? this.station.access;
      const reply = reply1E(command, data.coding, EndCode.ok);
      await handler.serve({ station: this.station, devices, client, subcommand: 0, data, reply });
      return reply.bytes();
    } catch (error) {
      return reply1E(command, data.coding, endCodeOf(error)).bytes();
    }
  }

  private admit(client: Client, isUnlocking: boolean): void {
    const { password, sessions } = this.station;
    const session = sessions.find(client);
    if (password && !isUnlocking && !session?.isUnlocked) throw new McError(EndCode.locked);
  }
}
