// Preloaded into a gateway with --require. Times each cycle from the first, moves the inputs as the scanners do, and
// turns on the relay of the rarely taken rungs part of the way through.
import '../../gateway/code-cache/use';
import { renameSync, writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { Controller } from '../../runtime/scan/controller';
import { INPUT_COUNT, INPUT_STRIDE } from '../workloads/workload';

export interface ScanTiming {
  /** Gets the microseconds of each scan, as JSON. */
  readonly file: string;
  readonly scans: number;
  /** An M, and the first scan in which it is on. */
  readonly relay: number;
  readonly relayFrom: number;
}

if (!isMainThread) {
  const { file, scans, relay, relayFrom } = JSON.parse(process.env.SCAN_TIMING as string) as ScanTiming;
  const times = new Float64Array(scans);
  const { cycle } = Controller.prototype;
  let scan = 0;
  // The clock's own first reading is slow.
  performance.now();
  Controller.prototype.cycle = function (): void {
    if (scan === scans || !this.isScanning) return cycle.call(this);
    const { bytes, layout } = this.memory;
    const { X, M } = layout.devices;
    if (scan === 0) for (let input = 0; input < INPUT_COUNT; input++) bytes[X.address + input] = Number(input % 3 > 0);
    bytes[X.address + ((scan * INPUT_STRIDE) % INPUT_COUNT)] ^= 1;
    bytes[M.address + relay] = Number(scan >= relayFrom);
    const start = performance.now();
    cycle.call(this);
    times[scan++] = 1000 * (performance.now() - start);
    if (scan < scans) return;
    writeFileSync(`${file}.new`, JSON.stringify([...times]));
    renameSync(`${file}.new`, file);
  };
}
