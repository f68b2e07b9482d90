import { errnoText } from '../../drivers/linux/libc';
import { makeChannelsSafe } from '../../drivers/pwm/channel';
import type { PwmOptions } from '../../drivers/pwm/open';
import type { PwmHandle } from '../../drivers/pwm/port';
import type { CarryPlan, CompiledProject } from '../../runtime/compiler/compiled';
import { createRecordingLink, type RecordingLink } from '../../runtime/recording/link';
import { planCarryOver } from '../../runtime/scan/carry-plan';
import { createSharedState, type SharedState } from '../../runtime/scan/shared-state';
import { StatusBlock, Word } from '../../runtime/scan/status';
import type { SurroundingsPlan } from '../../runtime/surroundings/plan';
import type { Log } from '../common/log';
import type { Project } from '../project/project';
import { openBuses, type FieldBuses, type FieldPins } from './field';
import { openPinsAndPwm } from './hardware-pwm';
import { forScanThread } from './threads/offers';
import { startThreads, Thread, type RealTimeThreads } from './threads/thread';
import type { Replaced } from './threads/thread-data';

/** The field and the threads that drive it, from safe outputs to safe outputs. */
export class LiveController {
  readonly shared: SharedState;
  readonly cpu: StatusBlock;
  readonly recording: RecordingLink;
  buses: FieldBuses | undefined;
  realTime = false;
  /** What the scan thread runs now. */
  compiled: CompiledProject;
  /** Gives an online change what an earlier run stored for its new retained labels. */
  recall: ((running: CompiledProject, next: CompiledProject) => CarryPlan['recalled']) | undefined;
  /** An online change waits for this. */
  beforeChange: ((next: CompiledProject) => Promise<void>) | undefined;
  private replacing: Promise<unknown> = Promise.resolve();
  private readonly pins: FieldPins | undefined;
  private readonly pwm: PwmHandle | undefined;
  private readonly threads: Thread[] = [];

  /** Claims the pins, with every output safe. Once this has returned, `shutDown` must be called. */
  constructor(
    private readonly project: Project,
    simulated: boolean,
    private readonly log: Log,
    { surroundings, pwm }: { surroundings?: SurroundingsPlan; pwm?: PwmOptions } = {},
  ) {
    this.shared = createSharedState(project.cpu, { ...project.plan, simulated }, project.layout, surroundings);
    if (simulated) this.shared.plant = project.plant;
    this.recording = this.shared.recording = createRecordingLink(project.layout);
    this.compiled = project.compiled;
    this.cpu = new StatusBlock(this.shared.status);
    ({ pins: this.pins, pwm: this.pwm } = openPinsAndPwm(project, this.shared, log, pwm));
  }

  /** Settles when the threads are set up and each module has had its first poll. No scan runs yet. */
  async prepare(died: (error: Error) => void, [scan, tick]: RealTimeThreads = startThreads()): Promise<void> {
    const others = this.pwm ? [tick, new Thread('pwm')] : [tick];
    this.threads.push(scan, ...others);
    this.buses = openBuses(this.project, this.shared, this.log);
    const data = { shared: this.shared, pins: this.pins?.handle, pwm: this.pwm };
    const [, ...ready] = await Promise.all([
      this.buses.ready(),
      scan.setUp({ ...data, compiled: forScanThread(this.compiled) }, died),
      ...others.map((thread) => thread.setUp(data, died)),
    ]);
    const refused = ready.find((thread) => thread.refused !== 0)?.refused;
    this.realTime = refused === undefined;
    if (refused === undefined) return;
    this.log[this.shared.plan.simulated ? 'info' : 'warn'](
      `running without real-time priority, so timing suffers when the machine is busy: ${errnoText(refused)}. ` +
        'An rtprio limit of 50 allows it (LimitRTPRIO under systemd, or /etc/security/limits.conf).',
    );
  }

  /** Its pins can drop an edge, in or out, without a trace. */
  get usesOnoff(): boolean {
    const handle = this.pins?.handle;
    return handle !== undefined && 'gpio' in handle && 'onoff' in handle.gpio;
  }

  run(): void {
    for (const thread of this.threads) thread.run();
  }

  /** An online change, after `run`. Settles once the scan thread has swapped it in, between two scans. */
  replace(compiled: CompiledProject): Promise<void> {
    const done = this.replacing.then(async () => {
      await this.beforeChange?.(compiled);
      const plan = compiled.carry ?? planCarryOver(this.compiled, compiled);
      const carry = { ...plan, recalled: this.recall?.(this.compiled, compiled) };
      const answer = this.threads[0].ask<Replaced>(forScanThread({ ...compiled, carry }));
      Atomics.store(this.cpu.words, Word.offered, 1);
      this.cpu.wakeScan();
      const replaced = await answer;
      if (!replaced) throw new Error('the scan thread has ended');
      if (!replaced.isIn) throw new Error('the devices or the modules have changed, which needs a restart');
      this.compiled = compiled;
    });
    this.replacing = done.catch(() => undefined);
    return done;
  }

  /**
   * Makes the outputs safe before anything else, and counts on neither thread for it. Takes a bounded time.
   * False when a remote module did not confirm its safe values.
   */
  async shutDown(): Promise<boolean> {
    const ended = Promise.all(this.threads.map((thread) => thread.end()));
    this.cpu.trip();
    const stopped = this.buses?.stop();
    // A pin that fails must not end the process before the modules have their safe values.
    await this.makePinsSafe(ended).finally(() => stopped);
    return !(await stopped)?.length;
  }

  private async makePinsSafe(ended: Promise<unknown>): Promise<void> {
    try {
      this.pins?.makeSafe();
    } finally {
      await ended;
      // A thread may have been in the middle of a refresh, so closing writes the safe values once more.
      try {
        this.pins?.close();
      } finally {
        if (this.pwm) makeChannelsSafe(this.pwm.channels);
      }
    }
  }
}
