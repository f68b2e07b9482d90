// What a test asks of a rig. Each works from stamps alone, so the speed of the client does not matter.
import type { Value } from '../../runtime/points/values';
import type { Edge } from '../../runtime/scan/virtual-machine';
import { Refused } from './gateway';
import type { Change, Rig, Watch } from './rig';

export interface Outcome {
  /** When the condition came to hold, or nothing if the time ran out. */
  readonly afterUs: number | undefined;
  /** At that moment, or at the limit. */
  readonly values: Value[];
}

export interface Stimulus {
  readonly names: readonly string[];
  /** Forces or writes those points. */
  apply(): Promise<unknown>;
}

type Condition = (values: Value[]) => boolean;

/** How long a stimulus that has been applied may take to show. A written Y waits for a scan. */
const STIMULUS_US = 2_000_000;

/** Each change of a bit in the time from now, which counts from 0. */
export function measureEdges(rig: Rig, name: string, duringUs: number): Promise<Edge[]> {
  return watching(rig, [name], async (timeline) => {
    const { startUs, values } = timeline;
    const edges: Edge[] = [];
    while (await timeline.advance(startUs + duringUs))
      edges.push({ atUs: timeline.atUs - startUs, level: Number(values[0]) });
    return edges;
  });
}

/** Waits until the values satisfy `holds`, however briefly. */
export function awaitValues(rig: Rig, names: readonly string[], holds: Condition, withinUs: number): Promise<Outcome> {
  return watching(rig, names, (timeline) => timeline.until(names.length, holds, withinUs));
}

/** The delay from the first change that the stimulus makes until the values satisfy `holds`. */
export function measureResponse(
  rig: Rig,
  stimulus: Stimulus,
  names: readonly string[],
  holds: Condition,
  withinUs: number,
): Promise<Outcome> {
  return watching(rig, [...names, ...stimulus.names], async (timeline) => {
    const stimulusNow = (): string => String(timeline.values.slice(names.length));
    const before = stimulusNow();
    const began = performance.now();
    await stimulus.apply();
    const limitUs = timeline.startUs + (performance.now() - began) * 1000 + STIMULUS_US;
    while (stimulusNow() === before) {
      if (!(await timeline.advance(limitUs)))
        throw new Refused(`the stimulus did not change ${stimulus.names.join(', ')}, so there is no delay to measure`);
    }
    return timeline.until(names.length, holds, withinUs);
  });
}

async function watching<Result>(
  rig: Rig,
  names: readonly string[],
  work: (timeline: Timeline) => Promise<Result>,
): Promise<Result> {
  const watch = await rig.watch(names);
  try {
    return await work(new Timeline(watch));
  } finally {
    // A lost connection has closed it already, and must not hide why the work ended.
    await watch.close().catch(() => undefined);
  }
}

/** Steps through a watch, one instant at a time. */
class Timeline {
  readonly startUs: number;
  readonly values: Value[];
  atUs: number;
  private changes: readonly Change[] = [];
  private next = 0;
  private knownUs: number;
  private lostFromUs = Infinity;

  constructor(private readonly watch: Watch) {
    this.atUs = this.knownUs = this.startUs = watch.startUs;
    this.values = [...watch.values];
  }

  /** Moves to the next instant with a change. False if there is none up to `limitUs`. */
  async advance(limitUs: number): Promise<boolean> {
    while (this.next === this.changes.length && this.knownUs < limitUs && this.lostFromUs > limitUs) {
      const { changes, gaps, untilUs } = await this.watch.take(limitUs);
      [this.changes, this.next, this.knownUs] = [changes, 0, untilUs];
      this.lostFromUs = Math.min(this.lostFromUs, gaps[0]?.fromUs ?? Infinity);
    }
    const atUs = this.changes[this.next]?.atUs ?? Infinity;
    if (this.lostFromUs <= Math.min(atUs, limitUs))
      throw new Refused('edges came faster than the gateway could take them, and some were lost');
    if (atUs > limitUs) return false;
    // A point that changes twice in one microsecond still gives both its edges.
    const changed = new Set<number>();
    for (; this.changes[this.next]?.atUs === atUs && !changed.has(this.changes[this.next].point); this.next++) {
      const { point, value } = this.changes[this.next];
      this.values[point] = value;
      changed.add(point);
    }
    this.atUs = atUs;
    return true;
  }

  /** `holds` is asked about the first `count` points. */
  async until(count: number, holds: Condition, withinUs: number): Promise<Outcome> {
    const fromUs = this.atUs;
    const values = (): Value[] => this.values.slice(0, count);
    while (!holds(values()))
      if (!(await this.advance(fromUs + withinUs))) return { afterUs: undefined, values: values() };
    return { afterUs: Math.max(0, this.atUs - fromUs), values: values() };
  }
}
