// npm run bench -- [--json] [--write] [--seconds N] [NAME...]: each file in measures/ is one group of figures.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { join, parse } from 'node:path';
import { parseArgs } from 'node:util';
import { isMet, type Figure, type Measure } from './support/figure';
import { describe, withTable } from './support/report';

const FOLDER = join(__dirname, 'measures');
const PAGE = join(__dirname, '../../docs/performance.md');

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { json: { type: 'boolean' }, write: { type: 'boolean' }, seconds: { type: 'string' } },
    allowPositionals: true,
  });
  const names = readdirSync(FOLDER).flatMap((file) => (file.endsWith('.js') ? [parse(file).name] : []));
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown) throw new Error(`There is no measure ${unknown}. There are: ${names.join(', ')}.`);
  const seconds = values.seconds === undefined ? undefined : Number(values.seconds);
  if (seconds !== undefined && !(Number.isInteger(seconds) && seconds > 0))
    throw new Error(`--seconds takes a whole number above 0, not ${values.seconds}.`);
  const machine = `${cpus().length} x ${cpus()[0]?.model ?? process.arch}, Node ${process.versions.node}`;
  const print = (line: string): void => void (values.json || console.log(line));
  const figures: object[] = [];
  print(machine);
  for (const group of positionals.length > 0 ? positionals : names) {
    const { measure } = (await import(join(FOLDER, `${group}.js`))) as { measure: Measure };
    if (measure.onlyWhenNamed && positionals.length === 0) continue;
    print(`\n${group}: ${measure.title}`);
    const measured: Figure[] = [];
    const conditions = `${machine}, at a load average of ${loadavg()[0].toFixed(1)}`;
    for await (const figure of measure.run({ seconds })) {
      figures.push({ group, ...figure, met: isMet(figure) });
      measured.push(figure);
      print(describe(figure));
    }
    if (values.write) writeFileSync(PAGE, withTable(readFileSync(PAGE, 'utf8'), group, measured, conditions));
  }
  if (values.json) console.log(JSON.stringify({ machine, figures }, undefined, 2));
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
