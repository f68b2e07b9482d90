import { join } from 'node:path';
import { locate } from '../../../gateway/common/runs';
import { RequestClient } from '../../../runtime/scan/request-client';
import { ROOT } from '../../support/build';
import { powerOn } from '../../support/scenario';

const WORDS = 4000;
/** Between a count and its copy, so that a read with no lock soon finds the two apart. */
const DAWDLE = `FOR i := 1 TO 500 DO FMOV(TRUE, i, ${WORDS}, ZR0); END_FOR;`;
// Interrupts change memory between scans, so they fill a second run.
const { project } = powerOn({
  cpu: { watchdog: '2s' },
  programs: [
    {
      st: `VAR i : INT; END_VAR EI(TRUE); INC(TRUE, W0); ${DAWDLE} FMOV(TRUE, W0, ${WORDS}, D0); K4M3 := 16#1234; W2 := 16#4001; W3 := 1;`,
    },
    {
      name: 'Fast',
      run: 'fixed',
      every: '2ms',
      st: `VAR i : INT; END_VAR INC(TRUE, W1); ${DAWDLE} FMOV(TRUE, W1, ${WORDS}, D${WORDS});`,
    },
  ],
});
const run = (device, first, count, unit = 'word', bit?) => locate({ device, first, count, unit, bit }, project.layout);
const wordsOf = (bytes) => new Int16Array(bytes.buffer);
const isTorn = (words) => words.some((word) => word !== words[0]);

test('beside the real scan thread, a direct read is never torn, and agrees with a queued one', async () => {
  const { LiveController } = jest.requireActual(join(ROOT, 'dist/gateway/live/controller.js'));
  const controller = new LiveController(project, true, { info: jest.fn(), warn: jest.fn() });
  const client = new RequestClient(controller.shared);
  const readNow = (...locations) => {
    for (const end = Date.now() + 10_000; Date.now() < end;) {
      const values = client.readNow(locations);
      if (values) return values;
    }
    throw new Error('no direct read succeeded');
  };
  const runs = [run('D', 0, WORDS), run('D', WORDS, WORDS), run('W', 0, 2)];
  try {
    await controller.prepare(jest.fn());
    expect(client.readNow(runs)).toBeUndefined();
    controller.run();

    // The same reads with no lock must tear, or this would prove nothing.
    const memory = new Uint8Array(controller.shared.wasm.buffer);
    const copy = () => runs.map(({ address, end }) => wordsOf(memory.slice(address, end)));
    const ends = ([scanned, fixed, counts]) => [
      [scanned[0], scanned[WORDS - 1], counts[0]],
      [fixed[0], fixed[WORDS - 1], counts[1]],
    ];
    const seen = { torn: 0, tornUnguarded: 0, scans: new Set() };
    for (const end = Date.now() + 20_000; (seen.tornUnguarded < 50 || seen.scans.size < 100) && Date.now() < end;) {
      const values = readNow(...runs).map(wordsOf);
      if (ends(values).some(isTorn)) seen.torn++;
      if (ends(copy()).some(isTorn)) seen.tornUnguarded++;
      seen.scans.add(values[2][0]);
    }
    expect(seen.torn).toBe(0);
    expect(seen.tornUnguarded).toBeGreaterThan(0);

    const shapes = [run('M', 3, 2), run('M', 4, 9, 'bit'), run('W', 2, 4, 'bit', 13)];
    const expected = [
      [0x34, 0x12, 0, 0],
      [0, 1, 0, 1, 1, 0, 0, 0, 1],
      [0, 1, 0, 1],
    ];
    for (const values of [readNow(...shapes), await client.read(shapes)])
      expect(values.map((bytes) => [...bytes])).toEqual(expected);

    const target = run('D', 9000, 1);
    const written = client.write([{ location: target, bytes: Uint8Array.of(7, 0) }]);
    expect([undefined, 7]).toContain(client.readNow([target])?.[0][0]);
    await written;
    expect([readNow(target)[0][0], client.readNow([run('Y', 0, 1)])]).toEqual([7, undefined]);
  } finally {
    await controller.shutDown();
  }
  expect(client.readNow(runs)).toBeUndefined();
});
