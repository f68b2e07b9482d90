import { formatDuration } from '../duration';
import { FIXED_AREAS } from '../memory/layout';
import { PointError, type Point } from '../points/point';
import type { IoPlan } from '../scan/io-plan';
import { TICK_US } from '../scan/ports';
import { checkBit } from '../taps/rules';
import { MOST_HOLDS, type Levels } from './train-table';

/** Bounds the edges that one tick has to make. */
const SHORTEST_US = 20;
/** Within the reach of a stamp. */
const LONGEST_US = 500_000_000;
const MOST_LEVELS = 1_000_000_000;

/** Throws a `PointError` unless a running gateway can play these levels on this point. */
export function checkTrain(point: Point, { first, holdsUs, levels }: Levels, plan: IoPlan): void {
  const refuse = (problem: string): never => {
    throw new PointError(`${point.text} ${problem}.`);
  };
  checkBit(point);
  if (point.constant) refuse('is a constant');
  if (first !== 0 && first !== 1) refuse('must begin its train at 0 or 1');
  if (!Number.isInteger(levels) || levels < 1 || levels > MOST_LEVELS)
    refuse(`takes a train of 1 to ${MOST_LEVELS} levels`);
  if (holdsUs.length < 1 || holdsUs.length > MOST_HOLDS)
    refuse(`takes a train with 1 to ${MOST_HOLDS} lengths of level`);
  const pin = plan.outputs.find(({ y }) => FIXED_AREAS.Y.address + y === point.address);
  if (pin?.pwm) refuse('is driven by PWM hardware, which cannot send a counted train');
  const shortestUs = pin ? TICK_US : SHORTEST_US;
  if (!holdsUs.every((us) => Number.isInteger(us) && us >= shortestUs && us <= LONGEST_US))
    refuse(`must hold each level of a train for ${formatDuration(shortestUs)} to ${formatDuration(LONGEST_US)}`);
}
