import { SimBus } from '../../../drivers/sim/sim-modules';
import { exchangesFrames } from '../../../runtime/modules/serial-plan';
import { contactedStations } from '../../links/contacted';
import type { FieldDriver } from './driver';

/** Stands in for every module whose plan is `onBus`. */
export const simulatedDriver: FieldDriver = (project, shared) => {
  if (!shared.plan.simulated) return undefined;
  const contacted = contactedStations(project, true).map(({ name }) => name);
  const modules = shared.modules.filter(({ plan }) => !exchangesFrames(plan) && !contacted.includes(plan.name));
  const bus = new SimBus({ ...shared, modules });
  bus.start();
  return {
    async ready() {},
    status: () => [],
    simulated: (name) =>
      bus.has(name) ? { setConnected: (connected) => bus.setConnected(name, connected) } : undefined,
    async stop() {
      bus.stop();
      return [];
    },
  };
};
