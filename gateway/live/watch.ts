import { describeMode } from '../interface/describe-mode';
import type { Gateway, Status } from '../interface/gateway';

/** Turns changes of the status into events and log lines, since the real-time threads can send neither. */
export class StatusWatch {
  private mode = '';
  private message: string | null = null;
  private readonly online = new Map<string, boolean>();
  /** Errors that the CPU runs on after are told once each, until its mode changes. */
  private readonly errors = new Set<string>();
  private lastError: string | undefined;
  private refusals: readonly string[] = [];
  private hasLostEdges = false;

  constructor(private readonly gateway: Pick<Gateway, 'events' | 'log' | 'audit'>) {}

  /** After a reset, the same state is news again. */
  forget(): void {
    this.mode = '';
  }

  look({ mode, stopCause, error, message, modules, lostEdges, pulseRefusals }: Status): void {
    const { events, log, audit } = this.gateway;
    const modeText = describeMode(mode, stopCause);
    const modeChanged = modeText !== this.mode;
    this.mode = modeText;
    if (modeChanged) this.errors.clear();
    if (error && !this.errors.has(error.message)) {
      this.errors.add(error.message);
      // A client that keeps changing the mode brings the same error back, and must not hide a new one.
      if (error.message !== this.lastError || audit.states.admits('the CPU'))
        log.error({ code: error.code, file: error.file, line: error.line }, `error ${error.code}: ${error.message}`);
      this.lastError = error.message;
      events.emit('cpuError', error);
    }
    if (modeChanged) {
      if (audit.states.admits('the CPU')) log.info({ mode }, `CPU in ${modeText}`);
      events.emit('mode', mode, stopCause);
    }
    if (message !== this.message) {
      this.message = message;
      log.info(message === null ? 'the user message was cleared' : `user message: ${message}`);
      events.emit('message', message);
    }
    for (const { message, ...place } of pulseRefusals) if (!this.refusals.includes(message)) log.warn(place, message);
    this.refusals = pulseRefusals.map((refusal) => refusal.message);
    if (lostEdges > 0 && !this.hasLostEdges) {
      this.hasLostEdges = true;
      log.warn(
        { lostEdges },
        'input edges came faster than the tick could read them, so counts may be wrong. ' +
          'rungate status shows how many were lost.',
      );
    }
    // The buses log their own faults.
    for (const module of modules) {
      if (this.online.get(module.name) === module.online) continue;
      this.online.set(module.name, module.online);
      events.emit('module', module);
    }
  }
}
