import { SampleStream } from '../../control/sample-stream';
import type { Sample } from '../../live/taps';
import type { Enforcement, Target } from '../target';
import { Violation, type Guard } from './guard';

/**
 * The gateway that runs `dir` captures each scan that changes one of the guard's points, and they are checked here.
 * `interrupt` is to end the step that is under way.
 */
export async function guardGateway(
  dir: string,
  guard: Guard,
  clock: Pick<Target, 'elapsedUs'>,
  interrupt: (violation: Violation) => void,
): Promise<Enforcement> {
  const { points } = guard;
  const check = ({ time, lost, values }: Sample): void => {
    const atUs = Math.max(0, Math.round(clock.elapsedUs / 1000) - (Date.now() - time)) * 1000;
    if (lost > 0) throw guard.miss(atUs, 'scans were lost, because this run fell behind or the program was reloaded');
    // A REAL comes as its shortest decimal, and one that is not finite as text.
    guard.values.set(values.map((value, at) => (points[at].type.kind === 'REAL' ? Math.fround(+value) : +value)));
    guard.check(atUs);
  };
  const stream = await SampleStream.open(
    dir,
    { names: points.map(({ text }) => text), when: 'change' },
    {
      take: (samples) => samples.forEach(check),
      fail: (error) => interrupt(error instanceof Violation ? error : guard.miss(clock.elapsedUs, error.message)),
    },
  );
  return { catchUp: () => stream.flush(), stop: () => stream.close() };
}
