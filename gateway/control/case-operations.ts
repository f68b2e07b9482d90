// Live cases on the control socket. No request waits for long, so that the end of a client is noticed at once.
import { serialize } from 'node:v8';
import type { Mode, ModeRequest } from '../../runtime/scan/status';
import { MODE_REQUESTS, Refused, type Gateway, type Status } from '../interface/gateway';
import type { Project } from '../project/project';
import { CaseSession, type CaseStart } from './cases/case-session';
import type { Moment } from './cases/moments';
import { assignmentsOf, isText, namesOf, pointsOf, type Fields } from './fields';

/** A frozen client has this long before its case is released. */
export const CASE_IDLE_MS = 10_000;

export interface Description {
  /** Stands for this process, running these programs. */
  readonly edition: string;
  readonly status: Status;
  readonly stateDir: string;
  /** The running `Project` without its code, as V8 serialises it, in base 64. */
  readonly project: string;
}

export type Act =
  | { readonly act: 'look' }
  | { readonly act: 'write' | 'stick'; readonly values: readonly (readonly [string, string])[] }
  | { readonly act: 'release'; readonly names: readonly string[] | 'all' }
  | { readonly act: 'mode'; readonly mode: ModeRequest }
  | { readonly act: 'disconnect' | 'reconnect'; readonly module: string }
  | { readonly act: 'receive'; readonly module: string; readonly bytes: string };

export interface CaseOperations {
  describe: { request: Record<never, never>; result: Description };
  begin: { request: CaseStart & { edition: string }; result: null };
  act: { request: Act; result: { mode: Mode; moments: Moment[] } };
  sent: { request: { module: string }; result: string[] };
  end: { request: Record<never, never>; result: Mode };
}

/** One connection. */
export interface CaseClient {
  liveCase?: CaseSession;
}

const editions = new WeakMap<Project, string>();
const busy = new WeakSet<Gateway>();
let lastEdition = 0;

function editionOf({ project }: Gateway): string {
  const edition = editions.get(project) ?? `${process.pid} ${performance.timeOrigin} ${++lastEdition}`;
  editions.set(project, edition);
  return edition;
}

/** The servers and the files' texts are left out for their passwords. */
function withoutCode(project: Project): object {
  const strip = (compiled: object): object => ({
    ...compiled,
    module: undefined,
    carry: undefined,
    stored: [],
    sites: [],
  });
  const plant = project.plant && { ...project.plant, compiled: strip(project.plant.compiled) };
  return {
    ...project,
    compiled: strip(project.compiled),
    plant,
    servers: undefined,
    written: undefined,
    builtFrom: undefined,
  };
}

function textOf(value: unknown, key: string): string {
  if (isText(value)) return value;
  throw new Refused(`${key} must be a text`);
}

function caseOf({ liveCase }: CaseClient): CaseSession {
  if (!liveCase) throw new Refused('this connection has begun no case');
  liveCase.check();
  return liveCase;
}

function perform(
  gateway: Gateway,
  session: CaseSession,
  { act, values, names, mode, module, bytes }: Fields,
): Promise<Moment[]> {
  if (act === 'look') return session.look();
  if (act === 'write' || act === 'stick') return session.write(assignmentsOf(gateway, values), act === 'stick');
  if (act === 'release') return session.release(names === 'all' ? names : pointsOf(gateway, names));
  if (act === 'mode' && MODE_REQUESTS.includes(mode as ModeRequest)) return session.setMode(mode as ModeRequest);
  if (act === 'disconnect' || act === 'reconnect')
    return session.setConnected(textOf(module, 'module'), act === 'reconnect');
  if (act === 'receive') return session.receive(textOf(module, 'module'), textOf(bytes, 'bytes'));
  throw new Refused('that is not something that a case can do');
}

export async function endCase(gateway: Gateway, client: CaseClient): Promise<void> {
  const { liveCase } = client;
  client.liveCase = undefined;
  await liveCase?.end().finally(() => busy.delete(gateway));
}

export const CASE_HANDLERS: {
  [Op in keyof CaseOperations]: (
    gateway: Gateway,
    fields: Fields,
    client: CaseClient,
  ) => Promise<CaseOperations[Op]['result']>;
} = {
  async describe(gateway) {
    const project = serialize(withoutCode(gateway.project)).toString('base64');
    return { edition: editionOf(gateway), status: gateway.status(), stateDir: gateway.stateDir, project };
  },
  async begin(gateway, { edition, name, names, captured, listensTo }, client) {
    if (edition !== editionOf(gateway))
      throw new Refused('the gateway has been reloaded or restarted since the run began');
    if (busy.has(gateway)) throw new Refused('another live test is running on this gateway');
    const start = { name: textOf(name, 'name'), names: namesOf(names), listensTo: namesOf(listensTo) };
    client.liveCase = new CaseSession(gateway, client, { ...start, captured: Number(captured) });
    busy.add(gateway);
    return null;
  },
  async act(gateway, fields, client) {
    const moments = await perform(gateway, caseOf(client), fields);
    caseOf(client);
    return { mode: gateway.status().mode, moments };
  },
  async sent(_gateway, { module }, client) {
    return caseOf(client).takeSent(textOf(module, 'module'));
  },
  async end(gateway, _fields, client) {
    await endCase(gateway, client);
    return gateway.status().mode;
  },
};
