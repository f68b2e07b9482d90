// The power that the ladder shows at each coil, against what the compiled program did to that coil.
import { rowsOf } from '../../../../gateway/web/ladder/network';
import { layOut } from '../../../../gateway/web/page/ladder/layout';
import { Random } from '../../../support/random-operands';
import { elementsOf, ladderBench } from './ladder-bench';

const RUNGS = 50;
const SCANS = 8;

/** Any order of instructions that the compiler takes, also those that GX Works could not draw. */
function randomProgram(random: Random, hasEdges: boolean): string {
  const lines: string[] = [];
  let [coils, relays] = [1000, 0];
  const contact = (prefix: string): string => {
    const bit = random.pick([`M${random.below(8)}`, `D0.${random.below(4)}`, `M${random.below(4)}Z0`]);
    const relation = random.pick(['=', '<>', '<', '<=', '>', '>=']);
    const forms = [
      `${prefix} ${bit}`,
      `${prefix} ${bit}`,
      `${prefix === 'AND' ? 'AN' : prefix}I ${bit}`,
      `${prefix}${relation} ${random.pick(['D1', 'K1M0', 'D0Z0', 'R1'])} ${random.pick(['D2', 'K1', 'HFFFF', 'K-2'])}`,
      `${prefix}D${relation} D1 ${random.pick(['K65536', 'K2M0', 'K-1'])}`,
      `${prefix}E${relation} D10 ${random.pick(['E0.1', 'E-1.5'])}`,
      `${prefix}$${relation} D20 ${random.pick(['"AB"', '"B"'])}`,
    ];
    return random.pick(hasEdges ? [...forms, prefix + random.pick(['P ', 'F ', 'PI ', 'FI ']) + bit] : forms);
  };
  const logic = (depth: number): void => {
    for (let count = random.below(4); count > 0; count--) {
      const choice = random.below(depth < 3 ? 9 : 6);
      if (choice < 5) lines.push(contact(choice < 3 ? 'AND' : 'OR'));
      else if (choice === 5)
        lines.push(hasEdges ? random.pick(['INV', 'MEP', 'MEF', `EGP V${relays++}`, `EGF V${relays++}`]) : 'INV');
      else {
        lines.push(contact('LD'));
        logic(depth + 1);
        lines.push(random.pick(['ANB', 'ORB']));
      }
    }
  };
  const outputs = (depth: number): void => {
    logic(1);
    if (depth < 2 && random.below(3) === 0) {
      for (const bond of ['MPS', ...Array(random.below(2)).fill('MRD'), 'MPP']) {
        lines.push(bond);
        outputs(depth + 1);
      }
      return;
    }
    lines.push(`OUT M${coils++}`);
    if (random.below(4) === 0) outputs(depth + 1);
  };
  let nesting = 0;
  for (let rung = 0; rung < RUNGS; rung++) {
    lines.push(contact('LD'));
    const choice = random.below(12);
    if (choice === 0 && nesting < 3) lines.push(`MC N${nesting++} M${coils++}`);
    else outputs(0);
    if (choice > 9 && nesting > 0) lines.push(`MCR N${(nesting = random.below(nesting))}`);
  }
  return lines.join('\n');
}

test.each([
  [1, false],
  [2, false],
  [3, true],
])('seed %i, with edges: %s', async (seed, hasEdges) => {
  const random = new Random(seed);
  const bench = ladderBench(randomProgram(random, hasEdges));
  const outputs = bench.rungs.map(({ net }) => elementsOf(net).filter(({ mnemonic }) => /^(OUT|MC)$/.test(mnemonic)));
  const seen = { 0: 0, 1: 0, null: 0 };
  const wrong = [];
  for (let scan = 0; scan < SCANS; scan++) {
    const small = () => random.below(5) - 2;
    const states = await bench.scan({
      K2M0: random.below(256),
      D0: random.below(16),
      D1: small(),
      D2: small(),
      R1: small(),
      Z0: random.below(3),
      'D10:real': random.pick([0.1, -1.5, 0, 7]),
      'D20:string': random.pick(['A', 'AB', 'ABC', 'B']),
    });
    for (const [rung, elements] of outputs.entries()) {
      for (const { id, line, operands } of elements) {
        const { power } = states[rung].elements[id];
        seen[String(power)]++;
        if (power !== null && power !== bench.get(operands.at(-1).text)) wrong.push({ scan, line, power });
      }
    }
  }
  expect(wrong).toEqual([]);
  expect(Math.min(seen[0], seen[1])).toBeGreaterThan(50);
  expect(seen.null > 0).toBe(hasEdges);

  const misplaced = bench.rungs.filter(({ net }) => {
    const { elements, width } = layOut(net, 10, undefined);
    const cells = elements.flatMap(({ x, row, width }) => Array.from({ length: width }, (_, at) => `${row} ${x + at}`));
    return (
      new Set(cells).size < cells.length ||
      elements.some((each) => each.row >= rowsOf(net) || each.x + each.width > width)
    );
  });
  expect(misplaced).toEqual([]);
});
