// Seal-in rungs as people write them: no two neighbours alike, on scattered inputs and on each other's coils.
import { cInput, input, INPUT_COUNT, type Workload } from './workload';

interface Contact {
  readonly device: string;
  readonly c: string;
  readonly isClosed: boolean;
}

const SEED = 20260;
const COIL_POINTS = 8192;

export function irregularSealIn(count: number, language: 'st' | 'list'): Workload {
  let state = SEED;
  const random = (below: number): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
  const coils = Array.from({ length: count }, () => random(COIL_POINTS));
  const relay = (number: number, isClosed: boolean): Contact => ({ device: `M${number}`, c: `M[${number}]`, isClosed });
  const contact = (rung: number, isClosed: boolean): Contact => {
    // One in three is a relay, and half of those come from the last few rungs.
    const source = random(6);
    if (source < 2) return relay(coils[source === 0 ? random(count) : Math.max(0, rung - 1 - random(8))], isClosed);
    const number = random(INPUT_COUNT);
    return { device: input(number), c: cInput(number), isClosed };
  };
  const rungs = coils.map((number, rung) => {
    const coil = relay(number, false);
    const starts = Array.from({ length: 1 + random(2) }, () => contact(rung, random(8) === 0));
    const series = Array.from({ length: 1 + random(3) }, () => contact(rung, random(4) > 0));
    return { coil, parallel: [...starts, coil], series };
  });
  type Rung = (typeof rungs)[number];
  const formula = ({ parallel, series }: Rung, spell: (each: Contact) => string, or: string, and: string): string =>
    [`(${parallel.map(spell).join(or)})`, ...series.map(spell)].join(and);
  const st = (rung: Rung): string =>
    `${rung.coil.device} := ${formula(rung, ({ device, isClosed }) => (isClosed ? `NOT ${device}` : device), ' OR ', ' AND ')};`;
  const list = ({ coil, parallel, series }: Rung): string =>
    [
      ...parallel.map(({ device, isClosed }, at) => `${at === 0 ? 'LD' : 'OR'}${isClosed ? 'I' : ''} ${device}`),
      ...series.map(({ device, isClosed }) => `${isClosed ? 'ANI' : 'AND'} ${device}`),
      `OUT ${coil.device}`,
    ].join('\n');
  const c = (rung: Rung): string =>
    `${rung.coil.c} = ${formula(rung, (each) => (each.isClosed ? `!${each.c}` : each.c), ' | ', ' & ')};`;
  return {
    name: `${count.toLocaleString('en')} irregular seal-in rungs, ${language === 'st' ? 'in ST' : 'as a list'}`,
    file: language === 'st' ? 'main.st' : 'main.il',
    source: rungs.map(language === 'st' ? st : list).join('\n'),
    c: `void scan(void) {\n${rungs.map(c).join('\n')}\n}`,
  };
}
