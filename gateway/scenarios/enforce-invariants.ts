import { halts, modeRequestsOf } from './needs';
import type { Observe } from './observer';

/** Has the target keep a case's invariants, and fails the case at their first violation. */
export const enforceInvariants: Observe = async ({ prepared: { guard, steps }, target }) => {
  if (!guard) return undefined;
  if (!target.enforce) throw new Error('a case with invariants was begun on a target that cannot check them');
  const enforcement = await target.enforce(guard);
  let isHaltedByStep = false;
  return {
    beforeStep() {
      guard.isStepUnderWay = true;
    },
    async afterStep(step) {
      guard.isStepUnderWay = false;
      await enforcement?.catchUp();
      const request = modeRequestsOf([step]).at(-1);
      if (request) isHaltedByStep = halts(request);
      if (guard.isOnlyCheck && step === steps.at(-1)) {
        const halted = target.mode !== 'run' && !isHaltedByStep && 'the CPU had stopped, though no step asked for it';
        const why = guard.hasChecked ? halted : 'no scan ran';
        if (why) guard.miss(target.elapsedUs, `${why}, and the case checks nothing else`);
      }
      return guard.violation && [guard.violation.message];
    },
    end: () => enforcement?.stop(),
  };
};
