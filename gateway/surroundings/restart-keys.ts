import { isDeepStrictEqual } from 'node:util';
import type { Project } from '../project/project';
import type { ProjectSettings } from '../project/project-settings';
import type { Data } from '../project/yaml/place';

/** Every other key is read only at the start, so a new section needs a restart until it is listed here. */
const ONLINE_KEYS = new Set(['format', 'encoding', 'programs', 'labels', 'comments', 'plant']);

/** What a board file or a module's profile can change while the project file stays the same. */
const FROM_OTHER_FILES: readonly [keyof ProjectSettings, string][] = [
  ['board', 'board'],
  ['gpio', 'board'],
  ['buses', 'board'],
  ['layout', 'modules'],
  ['plan', 'modules'],
  ['modbusModules', 'modules'],
  ['iioModules', 'modules'],
];

function differences(old: Data, next: Data, path: string): string[] {
  if (Array.isArray(old) && Array.isArray(next) && old.length === next.length)
    return old.flatMap((item: Data, at) => differences(item, next[at] as Data, `${path}[${at}]`));
  if (typeof old === 'string' || typeof next === 'string' || Array.isArray(old) || Array.isArray(next))
    return old === next ? [] : [path];
  // A mapping that is left out counts as an empty one.
  const [before, after] = [old, next].map((table) => new Map(table as ReadonlyMap<string, Data> | undefined));
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((key) => path !== '' || !ONLINE_KEYS.has(key.toLowerCase()))
    .flatMap((key) => differences(before.get(key), after.get(key), path === '' ? key : `${path}.${key}`));
}

/** The keys, such as `cpu.devices.D`, whose change a running gateway cannot follow. */
export function restartKeys(old: Project, next: Project): string[] {
  const keys = differences(old.written, next.written, '');
  if (keys.length > 0) return keys;
  // A server is turned on by its name alone, even as an empty mapping.
  const servers = [old, next].map((project) => Object.keys(project.servers ?? {}));
  const turned = servers.flat().filter((key) => !servers.every((each) => each.includes(key)));
  if (turned.length > 0) return turned.map((key) => `servers.${key}`);
  // Unless the project file names them, a peer's ranges follow what the programs read.
  const moved = (old.layout.cpus ?? []).filter(
    ({ ranges }, at) => JSON.stringify(ranges) !== JSON.stringify(next.layout.cpus?.[at].ranges),
  );
  if (moved.length > 0) return moved.map(({ number }) => `cpus.peers.${number}.ranges`);
  const changed = FROM_OTHER_FILES.find(([field]) => !isDeepStrictEqual(old[field], structuredClone(next[field])));
  if (changed) return [changed[1]];
  // A real run has no plant, whatever the project file says.
  return old.plant?.fingerprint === next.plant?.fingerprint ? [] : ['plant'];
}
