// `measure` and `response` from the rig's stamps. Both refuse to judge a stretch of time that has a gap.
import type { Value } from '../../../runtime/points/values';
import type { Edge } from '../../../runtime/scan/virtual-machine';
import { CommandError } from '../../common/command-error';
import type { Change, Rig, Watch } from '../../interface/rig';
import type { Response } from '../target';

async function changesOf(watch: Watch, byUs: number): Promise<{ changes: Change[]; untilUs: number }> {
  const { changes, gaps, untilUs } = await watch.take(byUs);
  if (gaps.some(({ fromUs }) => fromUs < byUs))
    throw new CommandError('the gateway lost edges, which came faster than it could pass them on');
  return { changes: changes.toSorted((one, other) => one.atUs - other.atUs), untilUs };
}

/** Times count from the start. */
export async function measureEdges(rig: Rig, name: string, duringUs: number): Promise<Edge[]> {
  const watch = await rig.watch([name]);
  const endUs = watch.startUs + duringUs;
  const edges: Edge[] = [];
  for (let seenUs = watch.startUs; seenUs < endUs;) {
    const { changes, untilUs } = await changesOf(watch, endUs);
    for (const { atUs, value } of changes)
      if (atUs < endUs) edges.push({ atUs: atUs - watch.startUs, level: Number(value) });
    seenUs = untilUs;
  }
  await watch.close();
  return edges;
}

export interface Trial {
  readonly causes: readonly string[];
  readonly effects: readonly string[];
  readonly withinUs: number;
  /** Gives false when every cause had its value already. */
  changes(before: readonly Value[]): boolean;
  stimulate(): Promise<void>;
  holds(values: Value[]): boolean;
}

const LONGEST_STAMP_DELAY_US = 5_000_000;

export async function timeResponse(rig: Rig, trial: Trial): Promise<Response> {
  const { causes, effects, withinUs } = trial;
  const watch = await rig.watch([...causes, ...effects]);
  const noStimulus = new CommandError(
    `the stimulus did not change ${causes.join(', ')}, so there is no edge to time from`,
  );
  if (!trial.changes(watch.values.slice(0, causes.length))) throw noStimulus;
  await trial.stimulate();
  const values = watch.values.slice(causes.length);
  let [startUs, delayUs]: (number | undefined)[] = [];
  const endUs = (): number => (startUs === undefined ? watch.startUs + LONGEST_STAMP_DELAY_US : startUs + withinUs + 1);
  for (let seenUs = watch.startUs; delayUs === undefined && seenUs < endUs();) {
    const { changes, untilUs } = await changesOf(watch, endUs());
    for (const [at, { atUs, point, value }] of changes.entries()) {
      if (atUs >= endUs()) break;
      if (point < causes.length) startUs ??= atUs;
      else values[point - causes.length] = value;
      // Changes of one instant are judged together.
      if (changes[at + 1]?.atUs === atUs || !trial.holds(values)) continue;
      if (startUs === undefined) throw new CommandError('the response came before the stimulus');
      delayUs = atUs - startUs;
      break;
    }
    seenUs = untilUs;
  }
  await watch.close();
  if (startUs === undefined) throw noStimulus;
  return { delayUs, values };
}
