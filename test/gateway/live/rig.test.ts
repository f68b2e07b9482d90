import type { Change, Gap, Watch } from '../../../gateway/interface/rig';
import { MOST_WAITING } from '../../../gateway/live/test-rig/watches';
import { measureEdges, timeResponse } from '../../../gateway/scenarios/live/stamped-edges';
import { STAMP_MASK } from '../../../runtime/scan/ports';
import { createBench } from '../../support/bench-rig';

const wiring = {
  inputs: [{ x: 0 }, { x: 1 }],
  outputs: [
    { y: 0x10, safe: 0 },
    { y: 0x11, safe: 1 },
  ],
} as const;
type Bench = ReturnType<typeof createBench>;

const opened: Bench[] = [];
afterEach(() => opened.splice(0).forEach(({ session }) => session.close()));

function bench(list = 'LD M0\nOUT M1', cpu: object = {}, usesOnoff = false) {
  opened.push(createBench({ list, cpu: { scan: '1ms', ...cpu } } as never, wiring, usesOnoff));
  return opened[opened.length - 1];
}

const pulses = (name: string, count: number, highUs: number, lowUs = highUs) =>
  ({ name, first: 1, holdsUs: [highUs, lowUs], levels: 2 * count }) as const;

/** Everything up to now. */
async function drain({ clock, settle }: Bench, watch: Watch) {
  const all = { changes: [] as Change[], gaps: [] as Gap[] };
  for (let untilUs = 0, nowUs = clock.us; untilUs < nowUs;) {
    const taken = await settle(watch.take(nowUs));
    all.changes = all.changes.concat(taken.changes);
    all.gaps.push(...taken.gaps);
    ({ untilUs } = taken);
  }
  return all;
}

const lengths = (changes: readonly { atUs: number }[]) =>
  changes.slice(1).map(({ atUs }, at) => atUs - changes[at].atUs);

describe('a train', () => {
  it('drives a pin on the tick between slow scans, across the wrap of the stamps, and stays forced', async () => {
    const b = bench('LD SM400\nOUT Y11', { scan: '20ms' });
    const watch = await b.settle(b.session.watch(['Y10']));
    await b.settle(watch.close());
    // In leaps that a stamp can span.
    for (const us of [4e8, 8e8, STAMP_MASK - 823 - 300_000]) [b.clock.us] = [us, b.run()];
    const again = await b.settle(b.session.watch(['Y10']), () => b.run(+(b.clock.us < STAMP_MASK - 100_000)));
    await b.settle(b.session.play(pulses('Y10', 100, 2000, 3000)));
    const { changes } = await drain(b, again);
    expect(b.pins.risingEdges(0)).toBe(100);
    expect(lengths(changes)).toEqual(Array.from({ length: 199 }, (_, at) => (at % 2 === 0 ? 2000 : 3000)));
    expect([changes[0].atUs < STAMP_MASK, changes[199].atUs > STAMP_MASK]).toEqual([true, true]);
    expect(b.forces.list()).toMatchObject([{ device: 'Y10', value: 0, owned: true }]);
  });

  it('on an X reaches a counter with every edge, however short, and hides the pin', async () => {
    const b = bench('LD SM400\nUDCNT1 X0 C0 K30000');
    const watch = await b.settle(b.session.watch(['X0']));
    const playing = b.session.play(pulses('X0', 200, 100, 300));
    await b.runUntil(() => b.peek('CN0') > 0);
    b.pins.setInput(0, 1, b.clock.now());
    await b.settle(playing);
    const { changes } = await drain(b, watch);
    expect([b.peek('CN0'), b.peek('X0'), changes.length]).toEqual([200, 0, 400]);
    expect(new Set(lengths(changes))).toEqual(new Set([100, 300]));
  });

  it.each(['X0', 'M5', 'D7.3'])('on %s shows each level to a scan thread that keeps stalling', async (name) => {
    const b = bench(`LDP ${name}\nINC D0`);
    await b.settle(b.session.play(pulses(name, 10, 1000)), () => [b.runTicksOnly(4), b.run()]);
    expect(b.peek('D0')).toBe(10);
  });

  it('is stretched by a late tick, and no level is cut', async () => {
    const b = bench();
    const watch = await b.settle(b.session.watch(['Y10']));
    let ticks = 0;
    await b.settle(b.session.play(pulses('Y10', 20, 3000)), () => {
      if (++ticks % 7 === 0) b.clock.us += 10_000;
      b.run();
    });
    const held = lengths((await drain(b, watch)).changes);
    expect([held.length, Math.min(...held), Math.max(...held) > 10_000]).toEqual([39, 3000, true]);
  });

  it('ends a bounce at its last level', async () => {
    const b = bench('LD SM400\nUDCNT1 X0 C0 K100');
    await b.settle(b.session.play({ name: 'X0', first: 1, holdsUs: [400], levels: 5 }));
    b.run(2);
    expect([b.peek('CN0'), b.peek('X0')]).toEqual([3, 1]);
    expect(b.forces.list()).toMatchObject([{ device: 'X0', value: 1 }]);
  });

  /** A long pulse that has begun. */
  async function underWay(b: Bench) {
    const ended = b.session.play(pulses('Y10', 1, 400_000_000)).catch((error: Error) => error.message);
    await b.runUntil(() => b.pins.output(0) === 1);
    b.run(2);
    return { ended };
  }

  it('gives way to STOP at once, and is not driven again in RUN', async () => {
    const b = bench();
    const { ended } = await underWay(b);
    const changing = [b.client.setMode('stop'), b.client.setMode('run')];
    b.scanSide.step();
    expect(b.pins.output(0)).toBe(0);
    await b.settle(Promise.all(changing));
    expect(await b.settle(ended)).toMatch(/Y10 was cut short: the CPU stopped/);
    b.run(5);
    expect([b.pins.risingEdges(0), b.pins.output(0), b.forces.list()]).toEqual([1, 0, []]);
  });

  it('gives way to the watchdog while the scan hangs, and a watch sees the safe value then', async () => {
    const b = bench(undefined, { watchdog: '10ms' });
    const watch = await b.settle(b.session.watch(['Y10']));
    const ended = b.session.play(pulses('Y10', 1e6, 1000)).catch((error: Error) => error.message);
    await b.runUntil(() => b.pins.output(0) === 1);
    b.runTicksOnly(15);
    const [rises, trippedUs] = [b.pins.risingEdges(0), b.clock.us];
    b.runTicksOnly(20);
    expect([b.pins.risingEdges(0), b.pins.output(0)]).toEqual([rises, 0]);
    expect(await b.settle(ended)).toMatch(/the CPU stopped/);
    const { changes } = await drain(b, watch);
    expect(changes.length).toBe(2 * rises);
    expect(changes[changes.length - 1].atUs).toBeLessThan(trippedUs);
  });

  it("gives way to an operator's force, which then holds", async () => {
    const b = bench();
    const { ended } = await underWay(b);
    await b.settle(b.force('Y10', 1));
    expect(await b.settle(ended)).toMatch(/forced or released/);
    expect([b.pins.risingEdges(0), b.pins.output(0)]).toEqual([1, 1]);
    expect(b.forces.list()).toMatchObject([{ device: 'Y10', value: 1, owned: false }]);
  });

  it('shows as a force, and ends with its session', async () => {
    const b = bench();
    const { ended } = await underWay(b);
    expect(b.forces.list()).toMatchObject([{ device: 'Y10', value: 1, owned: true }]);
    await expect(b.settle(b.session.play(pulses('Y10', 1, 1000)))).rejects.toThrow('Y10 has a train already');
    b.session.close();
    expect(await b.settle(ended)).toMatch(/client has gone/);
    expect([b.pins.output(0), b.forces.list()]).toEqual([0, []]);
  });

  it('is refused where it cannot be true', async () => {
    const b = bench('LD SM400\nPLSY K100 K0 Y10');
    const refusal = (train: Parameters<Bench['session']['play']>[0]) => expect(b.settle(b.session.play(train))).rejects;
    await refusal(pulses('Y10', 1, 1000)).toThrow('a PLSY or PWM drives it');
    await refusal(pulses('Y11', 1, 999)).toThrow('Y11 must hold each level of a train for 1ms to 500s');
    await refusal(pulses('D0', 1, 1000)).toThrow('D0 is not a single bit');
    await refusal(pulses('X0', 0, 1000)).toThrow('levels');
    await b.settle(b.force('X0', 1));
    await refusal(pulses('X0', 1, 1000)).toThrow('already forced');
    await b.setMode('stop');
    await refusal(pulses('Y11', 1, 1000)).toThrow('while the CPU is stopped');
  });
});

it('neither counts nor sends pulses on pins of the onoff back end', async () => {
  const { session, settle } = bench(undefined, {}, true);
  await expect(settle(session.watch(['M0', 'X1'], true))).rejects.toThrow('X1 is a pin of the onoff back end');
  await expect(settle(session.play(pulses('Y10', 1, 1000)))).rejects.toThrow('Y10 is a pin of the onoff back end');
  expect((await settle(session.watch(['X1']))).values).toEqual([0]);
});

describe('a watch', () => {
  it("gives an X its edges' own stamps", async () => {
    const b = bench();
    const watch = await b.settle(b.session.watch(['X1', 'K1X0']));
    const atUs = b.clock.us - 900;
    b.pins.setInput(1, 1, atUs);
    b.pins.setInput(1, 0, atUs + 17);
    expect(await drain(b, watch)).toEqual({
      gaps: [],
      changes: [
        { atUs, point: 0, value: 1 },
        { atUs, point: 1, value: 2 },
        { atUs: atUs + 17, point: 0, value: 0 },
        { atUs: atUs + 17, point: 1, value: 0 },
      ],
    });
  });

  it('sees PWM between scans, undisturbed by other watches that come and go', async () => {
    const b = bench('LD SM400\nPWM K2 K5 Y10', { scan: '20ms' });
    const measuring = measureEdges(b.session, 'Y10', 1_000_000);
    for (let turn = 0; turn < 3; turn++) await b.settle(measureEdges(b.session, 'Y10', 1000));
    const edges = await b.settle(measuring);
    expect(edges.length).toBe(400);
    expect(lengths(edges)).toEqual(edges.slice(0, -1).map(({ level }) => (level === 1 ? 2000 : 3000)));
  });

  it('never shows half a word, and catches a value that lasts one scan', async () => {
    const b = bench('LD M0\n+ K255 D0');
    const watch = await b.settle(b.session.watch(['D0']));
    await b.write({ M0: 1 });
    b.run(4);
    const { changes } = await drain(b, watch);
    expect(changes.slice(0, 4).map(({ value }) => value)).toEqual([255, 510, 765, 1020]);
  });

  const storm = (b: Bench, edges: number) => {
    for (let edge = 1; edge <= edges; edge++) b.pins.setInput(0, edge & 1, b.clock.now());
  };

  it('fails a measure, and an input train, when the port has lost edges', async () => {
    const b = bench();
    const ends = Promise.allSettled([measureEdges(b.session, 'X0', 4e8), b.session.play(pulses('X1', 1, 4e8))]);
    await b.settle(measureEdges(b.session, 'X0', 20_000));
    await b.runUntil(() => b.peek('X1') === 1);
    storm(b, 5000);
    expect(await b.settle(ends)).toMatchObject([
      { reason: { message: expect.stringContaining('lost edges') } },
      { reason: { message: expect.stringContaining('input edges were lost') } },
    ]);
  });

  it.each([
    ['the gateway', 40_001, false],
    ['its reader', MOST_WAITING + 4001, true],
  ])('marks a gap when %s falls behind, and then has the right level', async (_, edges, pumps) => {
    const b = bench();
    const watch = await b.settle(b.session.watch(['X0']));
    for (let left = edges; left > 0; left -= 4000) {
      storm(b, Math.min(left, 4000));
      b.run(4);
      if (pumps) await new Promise((resolve) => setTimeout(resolve, 3));
    }
    const first = await drain(b, watch);
    b.run(5);
    const changes = [...first.changes, ...(await drain(b, watch)).changes];
    expect([first.gaps.length, changes.length < edges, changes[changes.length - 1].value]).toEqual([1, true, 1]);
  });
});

describe('a response', () => {
  const respond = (b: Bench, withinUs: number) =>
    b.settle(
      timeResponse(b.session, {
        causes: ['Y10'],
        effects: ['X0'],
        withinUs,
        changes: ([y]) => y !== 1,
        stimulate: () => b.force('Y10', 1, b.owner),
        holds: ([x]) => x === 1,
      }),
      () => {
        b.run();
        // A controller that answers 7,250 µs after the rig's pin.
        if (b.pins.output(0) === 0) roseUs = b.clock.us;
        else if (b.clock.us === roseUs + 8000) b.pins.setInput(0, 1, roseUs + 7250);
      },
    );
  let roseUs = 0;

  it('runs from the stamp of the stimulus to that of the edge', async () => {
    expect(await respond(bench(), 7250)).toEqual({ delayUs: 7250, values: [1] });
    expect(await respond(bench(), 7249)).toEqual({ delayUs: undefined, values: [0] });
  });
});
