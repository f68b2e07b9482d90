import { pino } from 'pino';
import { loadForRunning } from '../../gateway/live/load';
import { TICK_US } from '../../runtime/scan/ports';
import { VirtualMachine } from '../../runtime/scan/virtual-machine';
import type { VirtualClock } from '../../runtime/scan/virtual-clock';
import type { Figure, Measure } from '../support/figure';
import { cScanners } from '../support/scanners';
import { scratchFolder } from '../support/scratch';
import { interleave, nanoseconds } from '../support/statistics';
import { sealIn } from '../workloads/seal-in';

const ROUNDS = 201;
const SCANS = 2003;
/** Of X, and again of Y. */
const POINTS = 128;

const SETTINGS = 'format: 1\nboard: sim\ncpu: {scan: 1ms}\nprograms: [main.il]\n';
const MODULE = `buses: {field: {type: modbus-tcp, host: 127.0.0.1}}
modules:
  - {name: inputs, at: X0, bus: field, unit: 1, points: ${POINTS}, map: [{x: 0, count: ${POINTS}, discrete: 0}]}
  - {name: outputs, at: Y80, bus: field, unit: 2, points: ${POINTS}, map: [{y: 0, count: ${POINTS}, coil: 0}]}
`;

/** Gives a function that runs whole scans a millisecond apart, and throws unless each of them was done. */
function scanner(settings: string, withTick: boolean): () => void {
  const folder = scratchFolder({ 'rungate.yaml': settings, 'main.il': 'END\n' });
  const machine = new VirtualMachine(loadForRunning(folder, pino({ enabled: false })));
  const { controller } = machine;
  const { inputs, outputs, memory } = controller.io;
  const clock = controller.clock as VirtualClock;
  for (let point = 0; point < POINTS; point++) {
    inputs.simulate(point, point & 1);
    outputs.track(POINTS + point);
  }
  const { X, Y } = memory.layout.devices;
  let level = 0;
  return () => {
    const before = machine.status().scan.count;
    memory.bytes[X.address + POINTS - 1] = 0;
    memory.bytes[Y.address + 2 * POINTS - 1] = level ^= 1;
    if (withTick) machine.scan(SCANS);
    else
      for (let scan = 0; scan < SCANS; scan++) {
        clock.us += TICK_US;
        controller.cycle();
      }
    const isRefreshed = memory.bytes[X.address + POINTS - 1] === 1 && outputs.driven[2 * POINTS - 1] === level;
    if (!isRefreshed || machine.status().scan.count !== before + SCANS) throw new Error('The scans were not done.');
  };
}

export const measure: Measure = {
  title: 'the whole scan of an empty program, against the C of 1,000 seal-in rungs',
  *run() {
    const [c] = cScanners(sealIn(1000, 'st'), 1);
    const contestants = [
      () => c.run(SCANS),
      scanner(SETTINGS, false),
      scanner(SETTINGS + MODULE, false),
      scanner(SETTINGS, true),
    ];
    const [theirs, ...ours] = interleave(
      ROUNDS,
      contestants.map((run) => () => nanoseconds(run) / SCANS),
    );
    const figure = (name: string, time: number): Figure => {
      return {
        name,
        value: time / theirs,
        unit: 'x C',
        detail: `${time.toFixed(0)} ns against ${theirs.toFixed(0)} ns`,
      };
    };
    yield { ...figure(`${2 * POINTS} simulated points`, ours[0]), atMost: 1 };
    yield figure('the same points on two simulated modules', ours[1]);
    yield figure('the simulated points, with the work of the tick', ours[2]);
  },
};
