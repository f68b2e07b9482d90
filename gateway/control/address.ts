// How a client finds the gateway that runs a folder. The control socket lies in the state folder, which under systemd
// only the service knows. So the gateway also holds a signpost: an abstract socket, named after the project's real
// path, that tells whoever connects where the control socket is. The kernel lets one process hold that name and frees
// it when the process dies, so the signpost is also the project's lock, and is never stale.
import { createHash } from 'node:crypto';
import { closeSync, constants, existsSync, openSync, realpathSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

const SOCKET_NAME = 'control.sock';
const SIMULATED_FOLDER = 'sim';
const ADDRESS_BYTES = 108;
/** As in systemd/rungate.service. */
const SERVICE = { project: '/etc/rungate/project', stateDir: '/var/lib/rungate' } as const;

export interface Signpost {
  readonly pid: number;
  readonly stateDir: string;
}

export function signpostAddress(realDir: string): string {
  // Node versions disagree on whether a short name is padded with zeros, so leave nothing to pad.
  return `\0rungate/${createHash('sha256').update(realDir).digest('hex')}`.padEnd(ADDRESS_BYTES, '-');
}

/** Where a gateway keeps what it stores. A simulated one keeps its own, apart. */
export function stateDirectory(dir: string, simulated: boolean, environment: NodeJS.ProcessEnv): string {
  // systemd separates several folders with colons.
  const base = resolve(environment.STATE_DIRECTORY?.split(':')[0] || join(dir, '.rungate'));
  return simulated ? join(base, SIMULATED_FOLDER) : base;
}

export const drivesRealIo = ({ stateDir }: Signpost): boolean => basename(stateDir) !== SIMULATED_FOLDER;

/** Where a real gateway will keep its state. From a shell, the service's project means the service's state. */
export function nextStateDirectory(realDir: string, environment: NodeJS.ProcessEnv): string {
  const serviceProject = existsSync(SERVICE.project) ? realpathSync.native(SERVICE.project) : SERVICE.project;
  const isService = !environment.STATE_DIRECTORY && realDir === serviceProject;
  return isService ? SERVICE.stateDir : stateDirectory(realDir, false, environment);
}

/** Where a real gateway that has ended left its state. The service may never have run. */
export function lastStateDirectory(realDir: string, environment: NodeJS.ProcessEnv): string {
  const next = nextStateDirectory(realDir, environment);
  return existsSync(next) ? next : stateDirectory(realDir, false, environment);
}

/** A name for the control socket that fits in a socket address however long the folder's path is. */
export class ShortSocketPath {
  readonly path: string;
  private readonly fd: number;

  constructor(stateDir: string) {
    this.fd = openSync(stateDir, constants.O_RDONLY | constants.O_DIRECTORY);
    this.path = `/proc/self/fd/${this.fd}/${SOCKET_NAME}`;
  }

  release(): void {
    closeSync(this.fd);
  }
}
