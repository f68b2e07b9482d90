import type { Observe } from '../observer';

/** Has the target keep a case's invariants, and fails the case at their first violation. */
export const enforceInvariants: Observe = async ({ prepared: { guard, steps }, target }) => {
  if (!guard) return undefined;
  if (!target.enforce) throw new Error('a case with invariants was begun on a target that cannot check them');
  const enforcement = await target.enforce(guard);
  return {
    beforeStep() {
      guard.isStepUnderWay = true;
    },
    async afterStep(step) {
      guard.isStepUnderWay = false;
      await enforcement?.catchUp();
      if (step === steps.at(-1) && guard.isOnlyCheck && !guard.hasChecked)
        guard.miss(target.elapsedUs, 'no scan ran, and the case checks nothing else');
      return guard.violation && [guard.violation.message];
    },
    end: () => enforcement?.stop(),
  };
};
