import { basename, dirname, resolve } from 'node:path';
import { createLayout, type Layout } from '../../runtime/memory/layout';
import { Shape } from '../../runtime/memory/location';
import type { ModulePlan } from '../../runtime/scan/io-plan';
import { Claims } from './claims';
import type { FileDiagnostics } from './file-diagnostics';
import type { ProjectSettings } from './project-settings';
import type { ProjectFile, SharedSections } from './schema';
import { readBuses } from './sections/buses';
import { readCpu } from './sections/cpu';
import { readCpus } from './sections/cpus';
import { readGpio } from './sections/gpio';
import { readLinks } from './sections/links';
import type { Module } from './sections/module-kinds/kind';
import { readModules } from './sections/modules';
import { readRoutes } from './sections/routing';
import { part, type Placed } from './yaml/place';

/**
 * Checks the sections against each other. A case's `cpu` changes the project's key by key, and its `modules` and `cpus` replace
 * the project's. After an error, the result is fit only for finding more errors.
 */
export function readSettings(
  file: Placed<ProjectFile> | undefined,
  overrides: Placed<SharedSections> | undefined,
  diagnostics: FileDiagnostics,
): ProjectSettings {
  const dir = resolve(dirname((file ?? overrides)?.place.source.file ?? ''));
  const { name = basename(dir), board = 'auto' } = file?.value ?? {};
  const claims = new Claims(diagnostics);
  const cpu = readCpu(part(overrides, 'cpu'), diagnostics, readCpu(part(file, 'cpu'), diagnostics));
  const { settings: gpio, inputs, outputs } = readGpio(part(file, 'gpio'), board, claims, diagnostics);
  const buses = readBuses(part(file, 'buses'), diagnostics);
  const isSimulated = board === 'sim' || part(overrides, 'modules') !== undefined;
  const hasEdges = (x: number): boolean => isSimulated || inputs.some((pin) => pin.x === x);
  const context = { cpu, isSimulated, hasEdges, buses: file?.value.buses, claims, diagnostics };
  const mounted = readModules(part(overrides, 'modules') ?? part(file, 'modules'), context);
  const ownLinks = part(overrides, 'links');
  const links = readLinks(ownLinks ?? part(file, 'links'), {
    ...context,
    dir,
    isSimulated: board === 'sim' || !!ownLinks,
  });
  const modules = [...mounted, ...links.modules];
  const cpus = readCpus(part(overrides, 'cpus') ?? part(file, 'cpus'), {
    dir,
    points: cpu.points,
    claims,
    diagnostics,
  });
  const layout = createLayout(
    cpu.points,
    modules.map(({ plan }) => plan),
    cpus?.slots,
  );
  const routed = part(overrides, 'routing') ?? part(file, 'routing');
  const plan = {
    inputs,
    outputs,
    modules: modules.map((each) => planOf(each, layout)),
    networks: links.networks.length > 0 ? links.networks : undefined,
    ...(cpus && { cpus: cpus.plan }),
    simulated: board === 'sim',
  };
  return {
    dir,
    name,
    board,
    cpu,
    cpus: cpus?.settings,
    layout,
    plan: routed ? { ...plan, routes: readRoutes(routed, diagnostics) } : plan,
    gpio,
    buses,
    modbusModules: modules.flatMap(({ modbus }) => modbus ?? []),
    iioModules: modules.flatMap(({ iio }) => iio ?? []),
    linkPeers: links.peers,
  };
}

function planOf({ plan, online }: Module, layout: Layout): ModulePlan {
  if (!online) return plan;
  const { device, number } = online;
  const { address, end } = layout.devices[device];
  return {
    ...plan,
    online: { type: { kind: 'BOOL' }, shape: Shape.bits, address: address + number, detail: 0, end, device },
  };
}
