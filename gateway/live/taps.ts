// The main thread's side of one-scan pulses and captures at END.
import { DeviceMemory } from '../../runtime/memory/device-memory';
import { Register } from '../../runtime/memory/registers';
import type { Point } from '../../runtime/points/point';
import { decodeValue } from '../../runtime/points/values';
import { placeOf } from '../../runtime/scan/requests';
import type { SharedState } from '../../runtime/scan/shared-state';
import { CAPTURE_SLOTS, CaptureSlot, When } from '../../runtime/taps/capture-slot';
import { MOST_PULSES, PulseRequest, Stage } from '../../runtime/taps/one-scan-pulses';
import { checkBit, checkCaptured, checkPulsed } from '../../runtime/taps/rules';
import { Refused, type Gateway } from '../interface/gateway';
import { refusing } from '../interface/refusing';
import type { Capture, CaptureRequest, Sample, Taps } from '../interface/taps';

const POLL_MS = 5;

type Host = Pick<Gateway, 'project' | 'point' | 'status'>;

export class LiveTaps implements Taps {
  private readonly pulses: PulseRequest;
  private readonly free: CaptureSlot[];
  private readonly memory: DeviceMemory;
  private lastPulse: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly host: Host,
    { surroundings: { taps }, layout, wasm }: SharedState,
  ) {
    this.pulses = new PulseRequest(taps.pulses);
    this.free = taps.captures.map((slot) => new CaptureSlot(slot));
    this.memory = new DeviceMemory(layout, wasm);
  }

  pulse(names: readonly string[]): Promise<void> {
    const done = this.lastPulse.then(() => this.givePulse(names));
    this.lastPulse = done.catch(() => undefined);
    return done;
  }

  capture(request: CaptureRequest): Capture {
    const slot = this.free.at(-1);
    if (!slot) throw new Refused(`all ${CAPTURE_SLOTS} captures are in use`);
    const capture = new SlotCapture(this.host, this.memory, request, slot, () => this.free.push(slot));
    this.free.pop();
    return capture;
  }

  private async givePulse(names: readonly string[]): Promise<void> {
    const { host, pulses } = this;
    if (names.length > MOST_PULSES) throw new Refused(`at most ${MOST_PULSES} bits can be pulsed at once`);
    const { given } = pulses;
    do {
      const { cpu, compiled } = host.project;
      const bits = names.map((name) => host.point(name));
      refusing(() => bits.forEach((bit) => checkPulsed(bit, cpu, compiled)));
      const places = bits.map((bit) => placeOf(bit));
      if (host.status().mode !== 'run' || !pulses.ask(places, compiled)) break;
      do {
        await new Promise((resolve) => setTimeout(resolve, POLL_MS).unref());
        if (host.status().mode !== 'run') pulses.advance(Stage.asked, Stage.open);
      } while (pulses.stage === Stage.asked || pulses.stage === Stage.taken);
    } while (pulses.stage === Stage.moved);
    if (pulses.given === given) throw new Refused('the CPU is not scanning');
  }
}

class SlotCapture implements Capture {
  private project: Host['project'];
  /** With the trigger last. */
  private points: Point[];
  private isBroken = false;
  private isClosed = false;

  constructor(
    private readonly host: Host,
    private readonly memory: DeviceMemory,
    private readonly request: CaptureRequest,
    private readonly slot: CaptureSlot,
    private readonly release: () => void,
  ) {
    this.project = host.project;
    this.points = this.resolve();
    this.arm();
  }

  take(): Sample[] {
    if (this.isClosed) return [];
    const { hasMoved } = this.slot;
    // Before the ring is emptied, so that a refusal loses nothing.
    const points = hasMoved || this.host.project !== this.project ? this.resolve() : this.points;
    const samples = this.drain();
    const mustRearm = hasMoved || (points !== this.points && this.meaning(points) !== this.meaning(this.points));
    this.project = this.host.project;
    this.points = points;
    if (mustRearm) {
      this.arm();
      this.isBroken = true;
    }
    return samples;
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.slot.request(When.never, [], this.project.compiled);
    this.release();
  }

  private drain(): Sample[] {
    const raw = this.slot.take();
    const [now, nowMs] = [Date.now(), this.memory.register(Register.nowMs)];
    const columns = this.points.slice(0, this.request.names.length);
    return raw.map(({ scan, ms, lost, bytes }) => {
      let end = 0;
      const values = columns.map((point) =>
        decodeValue(point, bytes.subarray(end, (end += placeOf(point).length)), this.project.cpu.stringEncoding),
      );
      if (this.isBroken) lost++;
      this.isBroken = false;
      return { scan, cpuMs: ms, time: now - Math.max(0, (nowMs - ms) | 0), lost, values };
    });
  }

  private resolve(): Point[] {
    const { names, when } = this.request;
    const points = names.map((name) => this.host.point(name));
    refusing(() => checkCaptured(points));
    if (typeof when === 'string') return points;
    const trigger = this.host.point(when.trigger);
    refusing(() => checkBit(trigger));
    return [...points, trigger];
  }

  /** All but the addresses of labels, which the scan follows by itself. */
  private meaning(points: readonly Point[]): string {
    const labelsAt = this.project.layout.programData.address;
    return JSON.stringify(
      points.map(({ type, shape, detail, address }) => [type, shape, detail, Math.min(address, labelsAt)]),
    );
  }

  private arm(): void {
    const { when } = this.request;
    const places = this.points.map((point) => placeOf(point));
    this.slot.request(typeof when === 'string' ? When[when] : When.trigger, places, this.project.compiled);
  }
}
