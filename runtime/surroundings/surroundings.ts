import type { CompiledProject } from '../compiler/compiled';
import type { Operand } from '../instructions/operand';
import { RefreshAccess } from '../links/refresh-access';
import { DEVICES } from '../memory/devices';
import type { Controller } from '../scan/controller';
import type { SharedState } from '../scan/shared-state';
import { ScanTaps } from '../taps/scan-taps';
import { DeviceData } from './device-data';
import { Exchange } from './exchange';
import { FileIndex } from './file-index';
import { FileJobs } from './file-jobs';
import { FileName } from './file-name';
import { relocation } from './held-operand';
import { MessageBoard } from './message-board';
import type { Comments, SurroundingsPlan } from './plan';
import { Printer } from './printer';
import { Rack } from './rack';
import { RegisterFiles } from './register-files';
import { SamplingTrace } from './sampling-trace';

const PRINTERS = 8;

/** The scan's side of files, messages and traces. The work itself is done off the scan thread. */
export class Surroundings {
  readonly plan: SurroundingsPlan;
  /** For the running instruction to parse its operand into. */
  readonly name = new FileName();
  readonly index: FileIndex;
  readonly jobs: FileJobs;
  readonly deviceData: DeviceData;
  readonly registerFiles: RegisterFiles;
  readonly message: MessageBoard;
  readonly trace: SamplingTrace;
  readonly rack: Rack;
  readonly refreshAccess: RefreshAccess;
  /** The file that QCDSET has chosen. */
  comments: Comments | undefined = undefined;
  private readonly taps: ScanTaps;
  private readonly printers: readonly Printer[];
  private isPrinting = false;
  private compiled: CompiledProject | undefined = undefined;

  constructor(
    readonly shared: SharedState,
    readonly controller: Controller,
  ) {
    const { memory } = controller;
    const plan = shared.surroundings;
    const exchange = new Exchange(plan.exchange);
    this.plan = plan;
    this.index = new FileIndex(plan.index);
    this.deviceData = new DeviceData(plan.deviceData, memory);
    this.jobs = new FileJobs(exchange, memory, controller.errors, this.deviceData);
    this.registerFiles = new RegisterFiles(plan, memory, exchange);
    this.message = new MessageBoard(plan.message);
    this.trace = new SamplingTrace(plan.trace, memory, exchange);
    this.taps = new ScanTaps(plan.taps, controller.io);
    this.rack = new Rack(shared.plan, memory);
    this.refreshAccess = new RefreshAccess(memory);
    this.printers = Array.from({ length: PRINTERS }, () => new Printer(controller));
  }

  /** Memory has just been cleared, and `compiled` is about to run. */
  powerOn(compiled: CompiledProject): void {
    this.follow(compiled);
    this.stop();
    this.jobs.powerOn();
    this.deviceData.powerOn();
    this.refreshAccess.powerOn();
    this.message.clear();
    this.trace.powerOn();
    this.taps.powerOn();
  }

  /** The CPU has gone to STOP: pulses and printing end, and the files that QDRSET and QCDSET chose are given up. */
  stop(): void {
    this.follow(this.controller.programs.compiled);
    this.taps.stop();
    for (let at = 0; at < PRINTERS; at++) this.printers[at].stop();
    this.registerFiles.close();
    this.comments = this.plan.comments;
  }

  /** END processing, where completion devices change. */
  endScan(): void {
    this.follow(this.controller.programs.compiled);
    this.jobs.endScan();
    this.registerFiles.endScan();
    this.refreshAccess.endScan();
    this.message.publish();
    if (this.isPrinting) this.print();
    this.trace.endScan();
  }

  /** Captures and one-scan pulses are outside reads and writes, so like the others they are no part of the scan time. */
  afterScan(): void {
    this.taps.endScan(this.controller.programs.compiled);
  }

  /** Does nothing while these lines, or all printers, are in use. */
  startPrinting(lines: Operand, length: number, text: Operand | Uint8Array): void {
    let idle: Printer | undefined;
    for (let at = 0; at < PRINTERS; at++) {
      if (this.printers[at].address === lines.address) return;
      if (this.printers[at].address === 0) idle = this.printers[at];
    }
    idle?.start(lines, length, text);
    this.isPrinting = true;
  }

  /** A program's own copy of a device is not in place at END, so no completion can be delivered to it. */
  isLocal({ address }: Operand): boolean {
    const { cpu, layout } = this.shared;
    for (let at = 0; at < cpu.local.length; at++) {
      const { device, first, count } = cpu.local[at];
      const number = (address - layout.devices[device].address) >> (DEVICES[device].unit === 'bit' ? 0 : 1);
      if (number >= first && number < first + count) return true;
    }
    return false;
  }

  private print(): void {
    this.isPrinting = false;
    for (let at = 0; at < PRINTERS; at++) {
      if (this.printers[at].address === 0) continue;
      this.printers[at].endScan();
      this.isPrinting = true;
    }
  }

  /** An online change may have moved the labels that are held here. */
  private follow(compiled: CompiledProject): void {
    if (compiled === this.compiled) return;
    if (this.compiled) {
      const move = relocation(this.compiled, compiled);
      this.jobs.relocate(move);
      this.refreshAccess.relocate(move);
      this.trace.relocate(move);
      this.taps.relocate(move);
      for (let at = 0; at < PRINTERS; at++) this.printers[at].text.relocate(move);
    }
    this.compiled = compiled;
  }
}
