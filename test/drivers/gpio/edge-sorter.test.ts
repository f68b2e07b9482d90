import fc from 'fast-check';
import { EdgeSorter } from '../../../drivers/gpio/edge-sorter';
import { LINE_EVENT, MAX_QUEUED_EVENTS } from '../../../drivers/gpio/uapi';

/** Lines 17 and 22, the second inverted. Unless told otherwise, event n is a rising edge of line 17 at n µs. */
function rig() {
  const sorter = new EdgeSorter([17, 22], 0b10);
  function read(...events) {
    const bytes = Buffer.from(new ArrayBuffer(events.length * LINE_EVENT.size));
    events.forEach((event, index) => {
      const {
        sequence,
        ns = BigInt(sequence) * 1000n,
        line = 17,
        id = 1,
      } = event.sequence ? event : { sequence: event };
      const at = index * LINE_EVENT.size;
      bytes.writeBigUInt64LE(ns, at + LINE_EVENT.timestampNs);
      bytes.writeUInt32LE(id, at + LINE_EVENT.id);
      bytes.writeUInt32LE(line, at + LINE_EVENT.offset);
      bytes.writeUInt32LE(sequence % 2 ** 32, at + LINE_EVENT.sequence);
    });
    const edges = [];
    const edge = (input, level, stamp) => edges.push({ input, level, stamp });
    sorter.deliver(new Uint16Array(bytes.buffer), events.length, { edge });
    return edges;
  }
  return { sorter, read, stamps: (...events) => read(...events).map((edge) => edge.stamp) };
}

const range = (first, count) => Array.from({ length: count }, (_, index) => first + index);

test('an edge carries its input and the level of its X', () => {
  const events = [1, 2, 3, 4].map((sequence) => ({ sequence, line: sequence > 2 ? 22 : 17, id: 2 - (sequence % 2) }));
  expect(rig().read(...events)).toEqual([
    { input: 0, level: 1, stamp: 1 },
    { input: 0, level: 0, stamp: 2 },
    { input: 1, level: 0, stamp: 3 },
    { input: 1, level: 1, stamp: 4 },
  ]);
});

test('a stamp is the masked microseconds of any timestamp', () => {
  const property = fc.property(fc.bigInt(0n, 2n ** 64n - 1n), (ns) => {
    expect(rig().stamps({ sequence: 1, ns })).toEqual([Number((ns / 1000n) % 2n ** 30n)]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('events that changed places come out in order, across two reads too', () => {
  const { sorter, stamps } = rig();
  expect(stamps(2, 1, 3, 5, 6)).toEqual([1, 2, 3]);
  expect(stamps(4, 7)).toEqual([4, 5, 6, 7]);
  expect(sorter.lost).toBe(0);
});

test('a gap that one more read does not fill is a loss', () => {
  const { sorter, stamps } = rig();
  expect(stamps(1, 4)).toEqual([1]);
  expect(stamps(6)).toEqual([4]);
  expect(sorter.lost).toBe(2);
  expect(stamps()).toEqual([6]);
  expect(sorter.lost).toBe(3);
});

test('an event that comes after it was given up is still handed on, and time does not run back', () => {
  const { stamps } = rig();
  expect([stamps(2), stamps(), stamps(1, 3)]).toEqual([[], [2], [2, 3]]);
});

test('an overflow is counted at once, even behind waiting events', () => {
  const { sorter, stamps } = rig();
  expect(stamps(...range(2, MAX_QUEUED_EVENTS - 1))).toEqual([]);
  expect(stamps(...range(100_001, MAX_QUEUED_EVENTS))).toHaveLength(2 * MAX_QUEUED_EVENTS - 1);
  expect(sorter.lost).toBe(100_000 - (MAX_QUEUED_EVENTS - 1));
});

test('the numbers may wrap', () => {
  const { sorter, stamps } = rig();
  const stride = 2 ** 27;
  for (let sequence = stride - 2; sequence < 2 ** 32; sequence += stride) {
    stamps(sequence);
    stamps();
  }
  const lost = sorter.lost;
  const at = (step) => ({ sequence: 2 ** 32 + step, ns: BigInt(10 + step) * 1000n });
  expect(stamps(at(1), at(-1), at(0))).toEqual([9, 10, 11]);
  expect(sorter.lost).toBe(lost);
});
