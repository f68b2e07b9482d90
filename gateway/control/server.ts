import { once } from 'node:events';
import { realpathSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { reasonOf } from '../../drivers/errors';
import { formatDevice } from '../../runtime/memory/devices';
import { ioBitsOf } from '../../runtime/points/io-bits';
import type { ModeRequest } from '../../runtime/scan/status';
import { MODE_REQUESTS, Refused, type Gateway, type Service } from '../interface/gateway';
import { letGo } from '../interface/let-go';
import type { Recording } from '../interface/recording';
import type { Capture } from '../interface/taps';
import { describePoint } from '../project/describe-point';
import { socketFolder } from '../state/spare-folder';
import { ShortSocketPath } from './address';
import { CASE_HANDLERS, CASE_IDLE_MS, endCase, type CaseClient } from './case-operations';
import { assignmentsOf, isText, namesOf, pointsOf, type Fields } from './fields';
import {
  encodeLine,
  IDLE_MS,
  LineTooLong,
  MAX_REQUEST_BYTES,
  PROTOCOL_VERSION,
  readLines,
  type Operation,
  type Operations,
} from './protocol';
import { RigOperations } from './rig-operations';

const MAX_CONNECTIONS = 64;
const SOURCE = 'the control socket';

/** One connection, as the owner of forces. */
interface Client extends CaseClient {
  hasForced: boolean;
  rig?: RigOperations;
  capture?: Capture;
  recording?: Recording;
}

function ownerOf(owned: unknown, client: Client): Client | undefined {
  if (owned !== undefined && typeof owned !== 'boolean') throw new Refused('owned must be true or false');
  return owned ? client : undefined;
}

function rigOf(gateway: Gateway, client: Client): RigOperations {
  return (client.rig ??= new RigOperations(gateway.rig.open(SOURCE, client)));
}

const HANDLERS: {
  [Op in Operation]: (gateway: Gateway, fields: Fields, client: Client) => Promise<Operations[Op]['result']>;
} = {
  ...CASE_HANDLERS,
  async read(gateway, { names }) {
    return gateway.read(pointsOf(gateway, names));
  },
  async inspect(gateway, { names }) {
    const points = pointsOf(gateway, names);
    const values = await gateway.read(points);
    const { mode, forces } = gateway.status();
    const forcedDevices = new Set(forces.map(({ device }) => device));
    const readings = points.map((point, at) => ({
      value: values[at],
      forced: ioBitsOf(point).some(({ device, number }) => forcedDevices.has(formatDevice(device, number))),
      ...describePoint(point, gateway.project),
    }));
    return { mode, readings };
  },
  async write(gateway, { values }) {
    await gateway.write(assignmentsOf(gateway, values), SOURCE);
    return null;
  },
  async force(gateway, { values, owned }, client) {
    const owner = ownerOf(owned, client);
    if (owner) owner.hasForced = true;
    await gateway.force(assignmentsOf(gateway, values), SOURCE, owner);
    return gateway.status();
  },
  async unforce(gateway, { names, owned }, client) {
    const points = names === 'all' ? names : pointsOf(gateway, names);
    return letGo(gateway, points, SOURCE, ownerOf(owned, client));
  },
  async status(gateway) {
    return gateway.status();
  },
  async mode(gateway, { mode }) {
    if (!MODE_REQUESTS.includes(mode as ModeRequest))
      throw new Refused(`mode must be one of ${MODE_REQUESTS.join(', ')}`);
    await gateway.setMode(mode as ModeRequest, SOURCE);
    return gateway.status();
  },
  reload: (gateway) => gateway.reload(SOURCE),
  async errors(gateway) {
    return gateway.errors();
  },
  async capture(gateway, { names, when }, client) {
    if (client.capture) throw new Refused('this connection already has a capture');
    const { trigger } = Object(when) as Fields;
    const moments = when === 'scan' || when === 'change' ? when : isText(trigger) && { trigger };
    if (!moments) throw new Refused('when must be scan, change or {"trigger": BIT}');
    client.capture = gateway.taps.capture({ names: pointsOf(gateway, names).map(({ text }) => text), when: moments });
    return null;
  },
  async samples(_gateway, _fields, { capture }) {
    if (!capture) throw new Refused('this connection has no capture');
    return capture.take();
  },
  async record(gateway, { bufferKb, forUs }, client) {
    client.recording ??= await gateway.record(bufferKb, forUs);
    return client.recording.take();
  },
  async rejoin(gateway, { name }) {
    if (!isText(name)) throw new Refused("name must be a module's name");
    gateway.rejoin(name, SOURCE);
    return null;
  },
  watch: (gateway, { names }, client) => rigOf(gateway, client).watch(namesOf(names)),
  changes: (gateway, { id, byUs }, client) => rigOf(gateway, client).changes(id, byUs),
  unwatch: (gateway, { id }, client) => rigOf(gateway, client).unwatch(id),
  async play(gateway, train, client) {
    client.hasForced = true;
    return rigOf(gateway, client).play(train);
  },
  played: (gateway, { id }, client) => rigOf(gateway, client).played(id),
};

/** Serves `Operations` to the gateway's own user. The project must have been claimed. */
export const controlSocket: Service = async (gateway) => {
  const project = realpathSync.native(gateway.project.dir);
  const sockets = new Set<Socket>();
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket)).on('error', () => {});
    socket.setTimeout(IDLE_MS, () => socket.destroy());
    const client: Client = { hasForced: false };
    void converse(socket, client, (line) => answer(gateway, project, line, client)).then(() =>
      release(gateway, client),
    );
  });
  server.maxConnections = MAX_CONNECTIONS;

  const short = new ShortSocketPath(socketFolder(gateway.stateDir));
  rmSync(short.path, { force: true });
  // The socket is made at once, with these permissions: there is no moment at which others could connect.
  const mask = process.umask(0o177);
  server.listen(short.path);
  process.umask(mask);
  await once(server, 'listening');
  server.on('error', (error) => gateway.log.warn(`control socket: ${error.message}`));

  return async () => {
    server.close();
    for (const socket of sockets) socket.destroy();
    await once(server, 'close');
    short.release();
  };
};

async function converse(socket: Socket, client: Client, reply: (line: string) => Promise<object>): Promise<void> {
  const send = (message: object): Promise<unknown> => new Promise((sent) => socket.write(encodeLine(message), sent));
  try {
    for await (const line of readLines(socket, MAX_REQUEST_BYTES)) {
      // A client that waits for a long compile is not idle.
      socket.setTimeout(0);
      const message = await reply(line);
      socket.setTimeout(client.liveCase ? CASE_IDLE_MS : IDLE_MS);
      await send(message);
    }
  } catch (error) {
    // Anything else means that the client has gone.
    if (error instanceof LineTooLong) await send({ error: error.message });
  }
  socket.destroy();
}

async function release(gateway: Gateway, client: Client): Promise<void> {
  client.rig?.session.close();
  client.capture?.close();
  client.recording?.close();
  await endCase(gateway, client).catch((error: Error) => {
    gateway.log.warn(`the case of a live test that has left was not released: ${error.message}`);
  });
  if (!client.hasForced) return;
  await gateway.unforce('all', 'the end of their connection', client).catch((error: Error) => {
    gateway.log.warn(`the forces of a client that has left were not released: ${error.message}`);
  });
}

async function answer(gateway: Gateway, project: string, line: string, client: Client): Promise<object> {
  try {
    const fields = parse(line);
    const { version, op } = fields;
    if (version !== PROTOCOL_VERSION) {
      throw new Refused(
        `the gateway speaks version ${PROTOCOL_VERSION} of the control protocol; use the rungate that started it`,
      );
    }
    if (fields.project !== undefined && fields.project !== project) {
      throw new Refused(`the gateway with its state in ${gateway.stateDir} runs another project, ${project}`);
    }
    if (!isText(op) || !Object.hasOwn(HANDLERS, op))
      throw new Refused(`op must be one of ${Object.keys(HANDLERS).join(', ')}`);
    return { result: await HANDLERS[op as Operation](gateway, fields, client) };
  } catch (error) {
    if (error instanceof Refused) return { error: error.message };
    gateway.log.error({ err: error }, 'a control request failed');
    return { error: `internal error: ${reasonOf(error)}` };
  }
}

function parse(line: string): Fields {
  try {
    const fields: unknown = JSON.parse(line);
    if (typeof fields === 'object' && fields !== null) return fields as Fields;
  } catch {
    // Refused below.
  }
  throw new Refused('a request must be a JSON object on one line');
}
