// Puts a project's programs into the state at which a stretch of a recording begins.
import type { CompiledProject } from '../../runtime/compiler/compiled';
import { FUEL, Register } from '../../runtime/memory/registers';
import { CarryOver } from '../../runtime/scan/carry-over';
import { labelKey, planCarryOver } from '../../runtime/scan/carry-plan';
import type { Controller } from '../../runtime/scan/controller';
import { restoreCpu } from '../../runtime/scan/saved-cpu';
import { isStored, type ModulePlan } from '../../runtime/scan/io-plan';
import { createSharedState, type SharedState } from '../../runtime/scan/shared-state';
import type { Project } from '../project/project';
import type { Start } from '../recording/reader';

/** No plant runs, and a module or a peer is only memory, since the recording has all that they did. */
export function sharedStateFor({ cpu, plan, layout }: Project): SharedState {
  const modules = plan.modules.map((module): ModulePlan => ({
    ...module,
    onBus: false,
    standsForBus: module.onBus,
    runs: module.runs.filter((run) => !isStored(run)),
    intelligent: undefined,
    online: undefined,
    autoRefresh: [],
  }));
  const networks = plan.networks?.map((network) => ({ ...network, isReplayed: true }));
  const cpus = plan.cpus && { ...plan.cpus, peers: [] };
  return createSharedState(cpu, { ...plan, modules, networks, cpus, simulated: true }, layout);
}

/** Gives what says where the recorded program's labels now lie. */
export function resume(controller: Controller, start: Start): CarryOver {
  const { compiled } = controller.programs;
  const { memory, io } = controller;
  const constants = constantsOf(compiled, memory.bytes);
  for (const { address, end } of [{ address: 0, end: compiled.layout.programData.address }, ...compiled.data])
    memory.bytes.fill(0, address, end);
  for (const { address, bytes } of start.memory) memory.bytes.set(bytes, address);
  memory.setRegister(Register.attention, 0);
  memory.setRegister(Register.fuel, FUEL);
  // A running instruction keeps the operands that it started with, which would hide a changed constant.
  const changed = start.labels.filter(
    (label) => constants.get(labelKey(label))?.equals(memory.bytes.subarray(label.address, label.end)) === false,
  );
  const plan = planCarryOver(
    { stored: start.stored, labels: start.labels, sites: [] },
    compiled,
    changed.map(({ name }) => name),
  );
  const carried = new CarryOver(memory.bytes, compiled, plan);
  restoreCpu(controller, start.state.cpu, carried);
  for (const [y, level] of start.state.forces) io.outputs.force(y, level);
  return carried;
}

function constantsOf({ labels }: CompiledProject, bytes: Uint8Array): Map<string, Buffer> {
  return new Map(
    labels
      .filter(({ constant, device }) => constant && !device)
      .map((label) => [labelKey(label), Buffer.from(bytes.subarray(label.address, label.end))]),
  );
}
