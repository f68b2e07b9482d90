import type { Observe } from './observer';

/** A plant that has stopped fails the case at that step, whatever the step itself found. */
export const observePlant: Observe = ({ prepared, target }) => {
  if (!prepared.project.plant) return undefined;
  return {
    async afterStep() {
      const fault = await target.plantFault?.();
      return fault && [fault.message];
    },
  };
};
