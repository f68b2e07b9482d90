import { SimBus } from '../../../drivers/sim/sim-modules';
import { exchangesFrames } from '../../../runtime/modules/serial-plan';
import type { FieldDriver } from './driver';

/** Stands in for every module whose plan is `onBus`. */
export const simulatedDriver: FieldDriver = (_project, shared) => {
  if (!shared.plan.simulated) return undefined;
  const bus = new SimBus({ ...shared, modules: shared.modules.filter(({ plan }) => !exchangesFrames(plan)) });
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
