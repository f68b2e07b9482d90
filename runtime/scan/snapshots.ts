// How what survives a power cycle gets from the scan thread to the main thread, which stores it.
import type { CompiledProject } from '../compiler/compiled';
import { keptRanges, type KeptRange } from '../memory/latch';
import type { Layout } from '../memory/layout';
import type { Controller } from './controller';
import { fingerprint } from './fingerprint';
import type { SharedState } from './shared-state';
import { Sm } from './special-devices';

export const Link = { stage: 0, ranges: 1, alarm: 2 } as const;
export const Stage = { idle: 0, wanted: 1, ready: 2 } as const;

/** Plain data, so that it can cross threads. */
export interface SnapshotLink {
  readonly words: Int32Array;
  /** Has the addresses of device memory. Only the kept ranges are touched, and other pages cost nothing. */
  readonly copy: Uint8Array;
}

/** What the gateway has learnt from its state folder before the scan thread starts. */
export interface Resumption {
  /** 'crash' is a STOP that `cpu.after_crash` asks for. */
  readonly start: 'run' | 'stop' | 'crash';
  readonly link: SnapshotLink;
}

export function createSnapshotLink(layout: Layout): SnapshotLink {
  return {
    words: new Int32Array(new SharedArrayBuffer(4 * Object.keys(Link).length)),
    copy: new Uint8Array(new SharedArrayBuffer(layout.bytes)),
  };
}

export function rangesFingerprint(ranges: readonly KeptRange[]): number {
  return fingerprint(ranges.map(({ name, address, end }) => `${name} ${address} ${end}`));
}

/** The scan thread's end. It allocates only after an online change. */
export class SnapshotTaker {
  private compiled: CompiledProject | undefined = undefined;
  private sources: Uint8Array[] = [];
  private ranges = 0;
  private readonly fileRegisters: Int16Array;

  constructor(
    private readonly link: SnapshotLink,
    private readonly shared: SharedState,
    private readonly controller: Controller,
  ) {
    const { address, points } = shared.layout.devices.ZR;
    this.fileRegisters = new Int16Array(link.copy.buffer, address, points);
    this.follow();
  }

  /** Between cycles. */
  serve(): void {
    const { words } = this.link;
    const { memory } = this.controller;
    const hasAlarm = Atomics.load(words, Link.alarm) !== 0;
    memory.setSm(Sm.storageAlarm, hasAlarm);
    if (hasAlarm) memory.setSm(Sm.storageAlarmSeen, true);
    if (Atomics.load(words, Link.stage) === Stage.wanted) this.take();
  }

  /** Between cycles, while the main thread is not reading the copy. */
  take(): void {
    const { words, copy } = this.link;
    Atomics.store(words, Link.stage, Stage.wanted);
    this.follow();
    for (let at = 0; at < this.sources.length; at++) copy.set(this.sources[at], this.sources[at].byteOffset);
    this.fileRegisters.set(this.controller.surroundings.registerFiles.ownRegisters);
    words[Link.ranges] = this.ranges;
    Atomics.store(words, Link.stage, Stage.ready);
  }

  private follow(): void {
    if (this.controller.programs.compiled !== this.compiled) this.plan(this.controller.programs.compiled);
  }

  private plan(compiled: CompiledProject): void {
    const ranges = keptRanges(compiled, this.shared.cpu.latch);
    const { bytes } = this.controller.memory;
    this.compiled = compiled;
    this.ranges = rangesFingerprint(ranges);
    this.sources = ranges.filter(({ name }) => name !== 'ZR').map(({ address, end }) => bytes.subarray(address, end));
  }
}
