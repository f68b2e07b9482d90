import { CommandError } from '../../common/command-error';
import { SampleStream } from '../../control/sample-stream';
import type { Sample } from '../../interface/taps';
import { Violation, type Guard } from '../guard/guard';
import type { Enforcement } from '../target';

export interface GatewayClock {
  readonly elapsedUs: number;
  elapsedUsAt(cpuMs: number): number;
}

/**
 * The gateway that runs `dir` captures each scan that changes one of the guard's points, and they are checked here.
 * The target must keep asking `guard.interrupt` while a step runs.
 */
export async function guardGateway(dir: string, guard: Guard, clock: GatewayClock): Promise<Enforcement | undefined> {
  const { points } = guard;
  const check = ({ cpuMs, lost, values }: Sample): void => {
    const atUs = clock.elapsedUsAt(cpuMs);
    if (lost > 0) throw guard.miss(atUs, 'scans were lost, because this run fell behind or a reload moved a label');
    // A REAL comes as its shortest decimal, and one that is not finite as text.
    guard.values.set(values.map((value, at) => (points[at].type.kind === 'REAL' ? Math.fround(+value) : +value)));
    guard.check(atUs);
  };
  const fail = (error: Error): void => {
    if (!(error instanceof Violation)) guard.miss(clock.elapsedUs, error.message);
  };
  try {
    const names = points.map(({ text }) => text);
    const take = (samples: readonly Sample[]): void => samples.forEach(check);
    const stream = await SampleStream.open(dir, { names, when: 'change' }, { take, fail });
    return { catchUp: () => stream.flush(), stop: () => stream.close() };
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    fail(error);
    return undefined;
  }
}
