import { DeviceMemory } from '../memory/device-memory';
import { createEdgeConsumers, type EdgeConsumer } from '../modules/edge-consumers';
import { PulseEngine } from '../pulse/pulse-engine';
import { TickTrains } from '../rig/tick-trains';
import { TickWatch } from '../rig/tick-watch';
import { InterruptLine } from './interrupt-line';
import { allPins, safeLevels, type OutputPin } from './io-plan';
import { addUs, TICK_US, usBetween, type Clock, type EdgeSink, type PinPort } from './ports';
import type { SharedState } from './shared-state';
import { NONE, StatusBlock, Word } from './status';
import { TickInputs } from './tick-inputs';
import { Watchdog } from './watchdog';

/** The tick thread sleeps to each absolute 1 ms deadline and calls `tick`. */
export class TickSide {
  private readonly status: StatusBlock;
  private readonly interrupts: InterruptLine;
  /** For each X, the pointer that a falling edge requests, then that of a rising one; or NONE. */
  private readonly edgePointers: Int16Array;
  private readonly watchdog: Watchdog;
  private readonly pulses: PulseEngine;
  private readonly consumers: readonly EdgeConsumer[];
  private readonly inputs: TickInputs;
  private readonly watch: TickWatch;
  private readonly trains: TickTrains;
  private readonly outputs: readonly OutputPin[];
  private readonly safePins: number;
  private readonly outputPins: number;
  private readonly scanUs: number;
  private nextScan = NONE;

  private readonly pointEdges: EdgeSink = {
    edge: (x, level, stamp) => {
      const { levels } = this.inputs;
      this.watch.input(x, level, stamp);
      this.pulses.edge(x, stamp, levels);
      for (let index = 0; index < this.consumers.length; index++) this.consumers[index].edge(x, stamp, levels);
      const pointer = this.edgePointers[2 * x + level];
      if (pointer !== NONE) this.interrupts.request(pointer);
    },
  };

  constructor(
    shared: SharedState,
    private readonly pins?: PinPort,
    /** For stamping outputs. With none, they are stamped with the deadline. */
    clock?: Clock,
  ) {
    const { plan, cpu } = shared;
    this.status = new StatusBlock(shared.status);
    this.interrupts = new InterruptLine(this.status, new DeviceMemory(shared.layout, shared.wasm));
    this.watchdog = new Watchdog(cpu, this.status);
    this.watch = new TickWatch(shared.rig, clock);
    this.pulses = new PulseEngine(shared.channels, pins, this.watch);
    this.consumers = createEdgeConsumers(shared);
    this.inputs = new TickInputs(shared, pins, this.pointEdges);
    this.trains = new TickTrains(shared, pins, this.inputs, this.watch);
    this.outputs = plan.outputs;
    this.edgePointers = new Int16Array(2 * this.inputs.levels.length).fill(NONE);
    for (const { x, interrupt } of plan.inputs) {
      if (interrupt && interrupt.edge !== 'rising') this.edgePointers[2 * x] = interrupt.pointer;
      if (interrupt && interrupt.edge !== 'falling') this.edgePointers[2 * x + 1] = interrupt.pointer;
    }
    this.safePins = safeLevels(plan.outputs);
    this.outputPins = allPins(plan.outputs);
    this.scanUs = Math.max(cpu.scanUs, TICK_US);
  }

  /**
   * Edges, pulse channels, interrupt requests and the watchdog; then wakes the scan if one is due. `deadline` is the
   * stamp that the thread slept to. When it is late, skip the missed deadlines and pass the latest that has come.
   */
  tick(deadline: number): void {
    this.work(deadline);
    if (this.nextScan === NONE) this.nextScan = deadline;
    const lateUs = usBetween(this.nextScan, deadline);
    if (lateUs < 0) return;
    const due = (lateUs - (lateUs % this.scanUs)) / this.scanUs + 1;
    this.status.callForScan(this.nextScan, due);
    this.nextScan = addUs(this.nextScan, due * this.scanUs);
  }

  /** A tick that leaves the timing of scans to its caller. */
  work(now: number): void {
    const { watch, outputs } = this;
    watch.begin(now, this.inputs);
    if (this.watchdog.hasTripped(now)) {
      // On every tick, so that a refresh which was already under way cannot undo it.
      if (this.outputPins !== 0) this.pins?.writeOutputs(this.safePins, this.outputPins);
      for (let pin = 0; pin < outputs.length; pin++) watch.output(outputs[pin].y, outputs[pin].safe);
      this.status.count(Word.safeWrites, 1);
      this.interrupts.callAttention();
      this.drainEdges(now);
    } else {
      this.pulses.begin(now);
      this.drainEdges(now);
      this.pulses.finish(now);
      this.interrupts.watchAlarm(now);
    }
    watch.finish(this.inputs);
  }

  private drainEdges(now: number): void {
    const { inputs, consumers } = this;
    inputs.drain();
    this.trains.play(now);
    this.status.words[Word.lostEdges] = inputs.lostEdges;
    for (let index = 0; index < consumers.length; index++) consumers[index].finish(now, inputs.levels);
  }
}
