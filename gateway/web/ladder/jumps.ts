// Which rungs a scan can leave out.
import type { InstructionCall, RungStep } from '../../../runtime/compiler/ir';
import type { RungPlan } from './plan';

const MOST_GUARDS = 16;

type Jump = 'conditional' | 'always' | 'ending';

const JUMPS: Partial<Record<string, Jump>> = {
  CJ: 'conditional',
  SCJ: 'conditional',
  BREAK: 'conditional',
  GOEND: 'conditional',
  JMP: 'always',
  FEND: 'ending',
  END: 'ending',
  RET: 'ending',
  IRET: 'ending',
};

export const jumpOf = ({ form }: InstructionCall): Jump | undefined => JUMPS[form.declaration.name];

export interface Reach {
  readonly doubt?: RungPlan['doubt'];
  /** The numbers of the rungs whose conditions decide. */
  readonly guards: readonly number[];
}

export function reachOf(rungs: readonly (readonly RungStep[])[]): Reach[] {
  const pointers = new Map(
    rungs.flatMap((steps, at) => steps.flatMap((step) => (step.kind === 'pointer' ? [[step.name, at] as const] : []))),
  );
  let open: { readonly rung: number; readonly until: number }[] = [];
  let skippedUntil = 0;
  let hasEnded = false;
  return rungs.map((steps, rung) => {
    open = open.filter(({ until }) => until > rung);
    const isJumped = rung < skippedUntil || open.length > MOST_GUARDS;
    const doubt = hasEnded ? 'routine' : isJumped ? 'jumped' : undefined;
    const guards = doubt ? [] : open.map((each) => each.rung);
    for (const step of steps) {
      const jump = 'call' in step && jumpOf(step.call);
      if (!jump) continue;
      const pointer = step.call.operands.p?.pointer;
      const until = (pointer && !pointer.index ? pointers.get(pointer.name) : undefined) ?? Infinity;
      if (jump === 'ending') hasEnded = true;
      else if (jump === 'conditional') open.push({ rung, until });
      else skippedUntil = Math.max(skippedUntil, until > rung ? until : Infinity);
    }
    return { doubt, guards };
  });
}
