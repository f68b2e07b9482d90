import type { Gateway } from '../../interface/gateway';
import { isCell, observe, type ReadRaw } from './observe';
import type { LadderPlan } from './plan';
import { stateOf } from './power';
import type { RungState } from './types';

/** The others run only now and then, or while interrupts are enabled. */
const SCANNED = ['scan', 'low-speed'];

/** Gives the function that reads these rungs and works out their state. */
export function watchRungs(
  gateway: Pick<Gateway, 'project' | 'point' | 'status' | 'activity'>,
  { program, rungs }: LadderPlan,
  read: ReadRaw,
): () => Promise<RungState[]> {
  const circuits = new Set(rungs.flatMap((rung) => [rung, ...rung.guards]));
  const readings = [...circuits].flatMap(({ elements }) =>
    elements.flatMap(({ operands, coil, blocked }) => [...operands, coil, blocked]),
  );
  const cells = [...new Set(readings)].filter(isCell);
  return async () => {
    const { mode, forces } = gateway.status();
    const levels = new Map(forces.map(({ device, value }) => [gateway.point(device).address, value ? 1 : 0] as const));
    const observed = await observe(cells, read, gateway.project.cpu.stringEncoding, levels);
    const doubt =
      mode !== 'run'
        ? 'not-running'
        : SCANNED.includes(gateway.activity().programs[program])
          ? undefined
          : 'not-scanned';
    return rungs.map((rung) => stateOf(rung, observed, doubt));
  };
}
