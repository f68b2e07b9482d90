import { Sb, STATION_WORDS, Sw } from '../links/plan';
import { WRITABLE } from '../cpus/memory-map';
import { CpuSd, CpuSm } from '../cpus/relays';
import type { Layout } from '../memory/layout';
import { holdsWords, isStored, type IoPlan } from '../scan/io-plan';
import { Sm } from '../scan/special-devices';

/** Memory through which the programs and the field reach each other. */
export interface Watched {
  readonly address: number;
  readonly end: number;
  /** The bytes of one point. */
  readonly unit: 1 | 2;
  /** Something other than the programs may change it at a refresh. */
  readonly isInput: boolean;
  /** What the programs leave in it reaches the field. */
  readonly isOutput: boolean;
}

/** X, Y and each module's share. Buffer memory that nothing but the programs and outside writes can change is left out. */
export function watchedMemory({ devices, modules, cpus = [] }: Layout, plan: IoPlan): Watched[] {
  const all: Watched[] = [];
  const add = (address: number, points: number, unit: 1 | 2, role: 'input' | 'output' | 'both'): number =>
    all.push({ address, end: address + points * unit, unit, isInput: role !== 'output', isOutput: role !== 'input' });
  add(devices.X.address, devices.X.points, 1, 'input');
  add(devices.Y.address, devices.Y.points, 1, 'both');
  add(devices.SM.address + Sm.storageAlarmSeen, 2, 1, 'input');
  plan.modules.forEach(({ intelligent, runs, online, autoRefresh = [] }, index) => {
    const { buffer, faultAddress } = modules[index];
    const words = [...runs.filter(({ area }) => area === 'G'), ...autoRefresh];
    for (const { offset, count } of intelligent ? [{ offset: 0, count: buffer.points }] : words)
      add(buffer.address + 2 * offset, count, 2, 'both');
    for (const run of runs) {
      if (run.area === 'G' || !isStored(run)) continue;
      const unit = holdsWords(run) ? 2 : 1;
      add(devices[run.area].address + unit * run.offset, run.count, unit, run.access === 'read' ? 'input' : 'both');
    }
    add(faultAddress, 1, 2, 'input');
    if (online) add(online.address, 1, 1, 'input');
    for (const { direction, device, number, count } of autoRefresh)
      add(devices[device].address + 2 * number, count, 2, direction === 'to' ? 'input' : 'output');
  });
  for (const { special } of plan.networks ?? []) {
    add(devices.SB.address + special + Sb.stationLost, 1, 1, 'input');
    for (const word of [Sw.network, Sw.station]) add(devices.SW.address + 2 * (special + word), 1, 2, 'input');
    add(devices.SW.address + 2 * (special + Sw.lostStations), STATION_WORDS, 2, 'input');
  }
  for (const { number, isOwn, buffer, ranges } of cpus) {
    for (const { first, count } of isOwn ? WRITABLE : ranges)
      add(buffer.address + 2 * first, count, 2, isOwn ? 'output' : 'input');
    if (isOwn) continue;
    for (const relay of Object.values(CpuSm)) add(devices.SM.address + relay + number - 1, 1, 1, 'input');
    add(devices.SD.address + 2 * (CpuSd.status + number - 1), 1, 2, 'input');
  }
  for (const { device, number, count } of plan.cpus?.peers.flatMap(({ autoRefresh }) => autoRefresh) ?? [])
    add(devices[device].address + 2 * number, count, 2, 'input');
  return all;
}

/** A bit, or a word with its sign. */
export function pointValue(bytes: Uint8Array, address: number, unit: number): number {
  return unit === 1 ? bytes[address] : ((bytes[address] | (bytes[address + 1] << 8)) << 16) >> 16;
}

export function setPoint(bytes: Uint8Array, address: number, unit: number, value: number): void {
  bytes[address] = value;
  if (unit === 2) bytes[address + 1] = value >> 8;
}
