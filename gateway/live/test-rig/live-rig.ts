import { setTimeout as sleep } from 'node:timers/promises';
import { ioBitsOf, type IoBit } from '../../../runtime/points/io-bits';
import type { Point } from '../../../runtime/points/point';
import { ChangeStream } from '../../../runtime/rig/change-stream';
import { checkTrain } from '../../../runtime/rig/rules';
import { Ending, TRAIN_SLOTS, TrainTable, type ENDINGS } from '../../../runtime/rig/train-table';
import { isLabel, isOutput } from '../../../runtime/rig/watch-list';
import { placeOf } from '../../../runtime/scan/requests';
import type { SharedState } from '../../../runtime/scan/shared-state';
import { StatusBlock } from '../../../runtime/scan/status';
import { checkCaptured } from '../../../runtime/taps/rules';
import { monotonicUs } from '../../common/monotonic';
import { Refused, type Gateway } from '../../interface/gateway';
import { refusing } from '../../interface/refusing';
import type { RigHost, RigSession, Train, Watch } from '../../interface/rig';
import { Watches } from './watches';

const POLL_MS = 2;

const CUT_SHORT: Readonly<Record<Exclude<(typeof ENDINGS)[number], 'none' | 'played'>, string>> = {
  cancelled: 'its client has gone',
  overridden: 'the point was forced or released',
  stopped: 'the CPU stopped, which makes its outputs safe',
  reset: 'the CPU was reset',
  moved: 'the program was changed',
  lost: 'input edges were lost',
};

type Host = Pick<Gateway, 'point' | 'read' | 'force' | 'unforce'>;

/** One client. */
interface Session {
  readonly source: string;
  readonly owner: object;
  /** What closing has to end. */
  readonly endings: Set<() => void>;
  isClosed: boolean;
}

/** The rig of a running gateway. Its `nowUs` must be the clock of the stamps, CLOCK_MONOTONIC. */

export class LiveRig implements RigHost {
  private readonly watches: Watches;
  private readonly table: TrainTable;
  private readonly status: StatusBlock;
  /** The bits that have a train. */
  private readonly playing = new Set<string>();

  constructor(
    private readonly host: Host,
    private readonly shared: SharedState,
    private readonly usesOnoff: boolean,
    nowUs = monotonicUs,
  ) {
    this.watches = new Watches(new ChangeStream(shared, nowUs));
    this.table = new TrainTable(shared.rig.trains);
    this.status = new StatusBlock(shared.status);
  }

  open(source: string, owner: object): RigSession {
    const session: Session = { source, owner, endings: new Set(), isClosed: false };
    return {
      watch: (names, exact = false) => this.watch(session, names, exact),
      play: (train) => this.play(session, train),
      close() {
        session.isClosed = true;
        for (const end of session.endings) end();
      },
    };
  }

  private async watch(session: Session, names: readonly string[], exact: boolean): Promise<Watch> {
    const { points, programs } = await this.find(names);
    if (points.length === 0) throw new Refused('a watch needs at least one name');
    refusing(() => points.forEach((point) => checkCaptured([point])));
    if (exact) this.refuseOnoff(points);
    if (session.isClosed) throw new Refused(CUT_SHORT.cancelled);
    const hasLabel = points.some(({ address }) => isLabel(address, this.shared.layout));
    const watch = this.watches.add(points, hasLabel ? programs : undefined, () => session.endings.delete(end));
    const end = (): void => void watch.close();
    session.endings.add(end);
    await watch.started();
    return watch;
  }

  private async play(session: Session, train: Train): Promise<void> {
    const { points, programs } = await this.find([train.name]);
    const [point] = points;
    refusing(() => checkTrain(point, train, this.shared.plan));
    if (isOutput(point.address)) this.refuseOnoff(points);
    const key = `${point.address}.${point.detail}`;
    if (this.playing.has(key)) throw new Refused(`${point.text} has a train already`);
    if (this.playing.size === TRAIN_SLOTS) throw new Refused(`at most ${TRAIN_SLOTS} trains can play at once`);
    if (isOutput(point.address) && !this.status.isDriving())
      throw new Refused(`${point.text} cannot be driven while the CPU is stopped`);
    this.playing.add(key);
    try {
      const { host } = this;
      const isForced = ioBitsOf(point).length > 0;
      // At the level that it has, so that the only edges are those of the train.
      if (isForced) await host.force([[point, String(await host.read(points))]], session.source, session.owner);
      const ending = await this.run(session, point, train, programs);
      if (ending === 'played') return;
      if (isForced && ending !== 'overridden') await host.unforce(points, session.source, session.owner);
      throw new Refused(`the train on ${point.text} was cut short: ${CUT_SHORT[ending]}`);
    } finally {
      this.playing.delete(key);
    }
  }

  private async run(
    session: Session,
    point: Point,
    train: Train,
    programs: number,
  ): Promise<keyof typeof CUT_SHORT | 'played'> {
    const { table } = this;
    if (session.isClosed) return 'cancelled';
    const slot = table.ask(placeOf(point), train, programs);
    const cancel = (): void => table.end(slot, Ending.cancelled);
    session.endings.add(cancel);
    this.status.wakeScan();
    for (;;) {
      await sleep(POLL_MS, undefined, { ref: false });
      const ending = table.collect(slot);
      if (ending === 'none') continue;
      session.endings.delete(cancel);
      return ending;
    }
  }

  private refuseOnoff(points: readonly Point[]): void {
    const { inputs, outputs } = this.shared.plan;
    const isPin = ({ device, number }: IoBit): boolean =>
      device === 'X' ? inputs.some(({ x }) => x === number) : outputs.some(({ y }) => y === number);
    const point = this.usesOnoff ? points.find((each) => ioBitsOf(each).some(isPin)) : undefined;
    if (point)
      throw new Refused(`${point.text} is a pin of the onoff back end, which loses edges unnoticed; use chardev`);
  }

  /** A read waits for an online change that is under way. One that comes later shows in the count. */
  private async find(names: readonly string[]): Promise<{ points: Point[]; programs: number }> {
    const { programs } = this.watches.stream;
    await this.host.read([]);
    return { points: names.map((name) => this.host.point(name)), programs };
  }
}
