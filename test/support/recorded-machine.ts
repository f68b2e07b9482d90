// A controller and its tick in this thread, with late and skipped scans, and a recorder at work on them.
import { Refused } from '../../gateway/interface/gateway';
import type { Recording } from '../../gateway/interface/recording';
import type { Change, RigHost } from '../../gateway/interface/rig';
import type { Project } from '../../gateway/project/project';
import { Recordings } from '../../gateway/recording/source';
import { RecordingWriter } from '../../gateway/recording/writer';
import { ModuleBusSide } from '../../runtime/memory/module-image';
import { PointResolver } from '../../runtime/points/resolver';
import { encodeValue } from '../../runtime/points/values';
import { createRecordingLink } from '../../runtime/recording/link';
import { Recorder } from '../../runtime/recording/recorder';
import { Controller } from '../../runtime/scan/controller';
import { DeviceAccess, forceWrite } from '../../runtime/scan/device-access';
import { STAMP_MASK } from '../../runtime/scan/ports';
import { placeOf, type DeviceWrite } from '../../runtime/scan/requests';
import { createSharedState, type SharedState } from '../../runtime/scan/shared-state';
import { TickSide } from '../../runtime/scan/tick-side';
import { VirtualClock } from '../../runtime/scan/virtual-clock';

export class RecordedMachine {
  readonly clock = new VirtualClock();
  readonly shared: SharedState;
  readonly controller: Controller;
  readonly modules: ModuleBusSide[];
  /** The time of the recording's start. */
  originUs = 0;
  private readonly tick: TickSide;
  private readonly recorder: Recorder;
  private readonly recordings: Recordings;
  private readonly host: { project: Project; rig: RigHost };
  private readonly edges: Change[] = [];
  private watched: readonly string[] = [];
  private session!: { recording: Recording; writer: RecordingWriter };
  private seed = 1;

  constructor(project: Project) {
    const modules = project.plan.modules.map((module) => ({ ...module, onBus: false, standsForBus: module.onBus }));
    const shared = createSharedState(project.cpu, { ...project.plan, modules, simulated: true }, project.layout);
    this.shared = shared;
    const link = createRecordingLink(project.layout);
    // Stamps wrap during the first second.
    this.clock.us = 5 * (STAMP_MASK + 1) - 700_000;
    this.controller = new Controller(shared, project.compiled, { clock: this.clock, start: 'run' });
    this.modules = shared.modules.map((image) => new ModuleBusSide(image, this.controller.status));
    this.tick = new TickSide(shared);
    this.recorder = new Recorder(link, shared, this.controller, this.clock);
    this.host = { project, rig: this.rig() };
    this.recordings = new Recordings(this.host, link, () => this.clock.us);
  }

  /** Seeded, from 0 to `below` - 1. */
  random(below: number) {
    this.seed = (this.seed * 48271) % 0x7fffffff;
    return this.seed % below;
  }

  set(values: Record<string, number>) {
    const { layout, compiled, cpu } = this.host.project;
    const resolver = new PointResolver(layout, compiled.labels);
    for (const [name, value] of Object.entries(values)) {
      this.write(encodeValue(resolver.resolve(name), String(value), cpu.stringEncoding));
      if (this.watched.includes(name))
        this.edges.push({ atUs: this.clock.us, point: this.watched.indexOf(name), value });
    }
  }

  force(device: 'X' | 'Y', number: number, level: number) {
    this.write(forceWrite(device, number, level));
  }

  /** One scan in four is skipped, and the others are late by up to 0.9 ms. */
  run(ms: number, eachTick?: () => void) {
    const { clock, controller } = this;
    for (let count = 0; count < ms; count++) {
      clock.us += 1000 - (clock.us % 1000);
      eachTick?.();
      this.tick.work(clock.now());
      clock.us += this.random(900);
      if (this.random(8) > 0) controller.idle();
      if (this.random(4) > 0) controller.cycle();
      this.recorder.serve();
    }
  }

  reload(project: Project) {
    this.controller.replace(project.compiled);
    this.host.project = project;
  }

  async record(path: string, bufferKb = 1024, forUs?: number) {
    this.session = { recording: await this.recordings.open(bufferKb, forUs), writer: new RecordingWriter(path, false) };
    this.recorder.serve();
    this.originUs = this.clock.us;
    await this.drain();
  }

  async drain() {
    const { recording, writer } = this.session;
    for (let more = true; more;) {
      const taken = await recording.take();
      writer.append(taken.lines);
      more = taken.more;
    }
  }

  async finish() {
    await this.drain();
    this.session.writer.append(['end']);
    this.session.writer.close();
    this.session.recording.close();
  }

  private write({ location, bytes }: DeviceWrite) {
    new DeviceAccess(this.controller.io).write(placeOf(location, bytes.length), bytes, 0);
  }

  /** Its edges are those that `set` makes. */
  private rig(): RigHost {
    const watch = async (names: readonly string[]) => {
      this.watched = names;
      const take = async () => ({ changes: this.edges.splice(0), gaps: [], untilUs: this.clock.us });
      return { startUs: this.clock.us, values: names.map(() => 0), take, close: async () => {} };
    };
    return { open: () => ({ watch, play: () => Promise.reject(new Refused('no trains')), close() {} }) };
  }
}
