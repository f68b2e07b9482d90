// Rungs with several outputs, optimised and plain, on floats that are often bad, tiny or huge.
import { VirtualMachine } from '../../../runtime/scan/virtual-machine';
import { memoryOf } from '../../support/instruction-runner';
import { Random } from '../../support/random-operands';
import { compileWith, powerOn } from '../../support/scenario';

const [RUNGS, TRIALS] = [60, 200];
const FLOATS = [0, 1, 2.5, -0.5, 3, 7.25, -40, 1000.5, 1e-30, 3e38, -0, NaN, 1e-40];

function randomOutput(random: Random): string {
  const [f, g, h] = [0, 1, 2].map(() => random.pick(['D0', 'D0', 'D0', 'D2', 'D1', 'D0Z0']));
  const sign = random.pick([...'+-*/']);
  return random.pick([
    `E${sign} ${f} ${g} ${h}`,
    `E${sign} ${f} E0.5 ${g}`,
    `E+ ${f} ${g}`,
    `FLT D20 ${f}`,
    `INT ${f} D20`,
    `ECON ${f} D0`,
    `EDCON D0 ${f}`,
    `ED${sign} D0 E3 D0`,
    `MOV H7F80 D${random.below(4)}`,
    `INCP D21`,
    `MOV D20 K3M100`,
    `RST M${random.below(RUNGS)}`,
    `OUT M200`,
  ]);
}

test.each(['stop', 'continue'])('with on_error: %s they leave the same memory and the same error', (on_error) => {
  const random = new Random(20261221);
  const rungs = Array.from({ length: RUNGS }, (_, at) =>
    [`LD M${at}`, ...Array.from({ length: 2 + random.below(4) }, () => randomOutput(random))].join('\n'),
  );
  const list = [...rungs.slice(20), 'LD M99', 'MC N0 M98', ...rungs.slice(0, 20), 'MCR N0'].join('\n');
  const written = { cpu: { on_error }, list };
  const { project } = powerOn(written);
  const sides = (['none', undefined] as const).map(
    (optimisation) => new VirtualMachine({ ...project, compiled: compileWith(written, optimisation) }),
  );
  const errors = new Set<number | undefined>();
  for (let trial = 0; trial < TRIALS; trial++) {
    const floats = Float32Array.from({ length: 4 }, () => FLOATS[random.below(random.pick([8, FLOATS.length]))]);
    const relays = [random.below(RUNGS), random.below(RUNGS), 98 + random.below(2)];
    const index = random.pick([0, 0, 2, 2, -1]);
    const [plain, optimised] = sides.map((machine) => {
      const { bytes, words } = machine['controller'].memory;
      const { D, M, Z } = project.layout.devices;
      bytes.fill(0, M.address, M.address + 100).set(new Uint8Array(floats.buffer), D.address);
      for (const relay of relays) bytes[M.address + relay] = 1;
      words[Z.address / 2] = index;
      machine.scan(1);
      const { error } = machine.status();
      const outcome = {
        error: error && { code: error.code, site: machine['controller'].programs.compiled.sites[error.site] },
        memory: [D, M].map(({ address }) => bytes.subarray(address, address + 256).join()),
      };
      if (error) machine.restart();
      return outcome;
    });
    expect(optimised).toEqual(plain);
    errors.add(plain.error?.code);
  }
  expect([...errors]).toEqual(expect.arrayContaining([undefined, 4101, 4140]));
});

test('INT and DINTD round a half away from 0, and refuse what lies past a limit', () => {
  const plc = powerOn({ cpu: { on_error: 'continue' }, list: 'LD SM400\nINT D0 D10\nDINTD D4 D12' }).scan();
  const { view } = memoryOf(plc);
  const at = plc.project.layout.devices.D.address;
  const expected = (value: number, limit: number) =>
    value < -limit || value > limit - 1 ? 77 : (Math.sign(value) * Math.round(Math.abs(value))) | 0;
  for (const centre of [0.5, 1, 1.5, 2.5, 1000.5, 32766.5, 32767, 32768, 2 ** 31 - 1.5, 2 ** 31 - 1, 2 ** 31, 1e30])
    for (const factor of [1, 1 + 2 ** -52, 1 - 2 ** -53, 1 + 2 ** -23, 1 - 2 ** -24].flatMap((each) => [each, -each])) {
      const value = centre * factor;
      view.setFloat32(at, value, true);
      view.setFloat64(at + 8, value, true);
      for (const result of [20, 24]) view.setInt32(at + result, 77, true);
      plc.scan();
      expect([value, view.getInt16(at + 20, true), view.getInt32(at + 24, true)]).toEqual([
        value,
        expected(Math.fround(value), 2 ** 15),
        expected(value, 2 ** 31),
      ]);
    }
});
