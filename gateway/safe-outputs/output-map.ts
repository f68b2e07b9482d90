// All that it takes to make a project's outputs safe, kept in the state folder, since the project may be broken by then.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../../drivers/errors';
import { DiskFolder } from '../../drivers/storage/disk-folder';
import { readIfThere } from '../../drivers/storage/folder';
import { safeValue, type ModulePlan } from '../../runtime/scan/io-plan';
import type { Service } from '../interface/gateway';
import type { ProjectSettings } from '../project/project-settings';

export const OUTPUT_MAP_FILE = 'outputs.json';
const FORMAT = 1;

/** `gpio` has the inputs too, since the onoff back end leaves them exported. */
export interface OutputMap extends Pick<ProjectSettings, 'board' | 'gpio' | 'buses' | 'modbusModules'> {
  /** The Modbus modules and relay boards that have something with a safe value. */
  readonly modules: readonly ModulePlan[];
}

export function outputMapOf({ board, gpio, buses, modbusModules, plan }: ProjectSettings): OutputMap {
  const onModbus = new Set(modbusModules.map(({ name }) => name));
  const modules = plan.modules
    .filter(({ name, serial }) => onModbus.has(name) || serial?.board)
    .filter(({ runs }) => runs.some((run) => safeValue(run) !== undefined))
    // What only the scan uses stays out of the stored format.
    .map((module) => ({ ...module, intelligent: undefined, online: undefined, autoRefresh: undefined }));
  const driven = modbusModules.filter(({ name }) => modules.some((module) => module.name === name));
  return { board, gpio, buses, modbusModules: driven, modules };
}

/** Nothing when none is stored. Throws when there is one that cannot be used. */
export function readOutputMap(stateDir: string): OutputMap | undefined {
  const text = storedText(new DiskFolder(stateDir));
  if (text === undefined) return undefined;
  const { format, ...map } = JSON.parse(text) as OutputMap & { format: unknown };
  if (format !== FORMAT) throw new Error(`its format is ${String(format)}, and this rungate reads format ${FORMAT}`);
  const lists = [map.gpio?.pins, map.buses, map.modbusModules, map.modules];
  if (typeof map.board !== 'string' || !lists.every(Array.isArray)) throw new Error('a part of it is missing');
  return map;
}

/** Runs before the first scan, so the map is on the disk before any output can leave its safe value. */
export const storeOutputMap: Service = async (gateway) => {
  if (gateway.status().simulated) return undefined;
  const { project, stateDir, log } = gateway;
  const folder = new DiskFolder(stateDir);
  const path = join(stateDir, OUTPUT_MAP_FILE);
  const text = `${JSON.stringify({ format: FORMAT, ...outputMapOf(project) }, undefined, 2)}\n`;
  try {
    if (storedText(folder) !== text) folder.replace(OUTPUT_MAP_FILE, Buffer.from(text));
  } catch (error) {
    let outcome = 'will depend on the project file';
    try {
      rmSync(path, { force: true });
    } catch {
      outcome = 'may use the map of an earlier project';
    }
    log.error(`cannot store ${path} (${reasonOf(error)}), so safe-outputs ${outcome}`);
  }
  return undefined;
};

function storedText(folder: DiskFolder): string | undefined {
  return readIfThere(folder, OUTPUT_MAP_FILE)?.toString();
}
