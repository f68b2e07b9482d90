import type { CompiledProject } from '../compiler/compiled';
import { DeviceAccess } from '../scan/device-access';
import type { IoRefresh } from '../scan/io-refresh';
import type { Relocation } from '../surroundings/held-operand';
import { CAPTURE_SLOTS, CaptureSlot, type SlotMemory } from './capture-slot';
import { OneScanPulses, PulseRequest } from './one-scan-pulses';
import { Sampler } from './sampler';

export interface TapsPlan {
  readonly pulses: SharedArrayBuffer;
  readonly captures: readonly SlotMemory[];
}

export function allocateTaps(): TapsPlan {
  return {
    pulses: PulseRequest.allocate(),
    captures: CaptureSlot.allocateAll(),
  };
}

/** What the scan thread does after each END for the main thread, which is too slow to act on a single scan. */
export class ScanTaps {
  private readonly pulses: OneScanPulses;
  private readonly samplers: readonly Sampler[];
  private readonly scans = new Float64Array(1);
  private readonly requests: Int32Array;
  private requestsSeen = 0;
  /** A bit for each slot that is sampling. */
  private sampling = 0;

  constructor(plan: TapsPlan, io: IoRefresh) {
    const access = new DeviceAccess(io);
    this.pulses = new OneScanPulses(plan.pulses, access);
    this.samplers = plan.captures.map((slot) => new Sampler(slot, access, io.memory, this.scans));
    this.requests = plan.captures[0].requests;
  }

  powerOn(): void {
    this.scans[0] = 0;
    for (let at = 0; at < CAPTURE_SLOTS; at++) this.samplers[at].powerOn();
  }

  stop(): void {
    this.pulses.stop();
  }

  relocate(move: Relocation): void {
    this.pulses.relocate(move);
    for (let at = 0; at < CAPTURE_SLOTS; at++) this.samplers[at].relocate(move);
  }

  /** Samples come first, so that they show a pulse in the scan that saw it. */
  endScan(compiled: CompiledProject): void {
    this.scans[0]++;
    if (this.sampling !== 0 || this.requests[0] !== this.requestsSeen) this.sample(compiled);
    this.pulses.endScan(compiled);
  }

  private sample(compiled: CompiledProject): void {
    const hasRequest = this.requests[0] !== this.requestsSeen;
    if (hasRequest) this.requestsSeen = Atomics.load(this.requests, 0);
    const due = hasRequest ? -1 : this.sampling;
    this.sampling = 0;
    for (let at = 0; at < CAPTURE_SLOTS; at++) {
      if ((due & (1 << at)) === 0) continue;
      this.samplers[at].endScan(compiled);
      if (this.samplers[at].isSampling) this.sampling |= 1 << at;
    }
  }
}
