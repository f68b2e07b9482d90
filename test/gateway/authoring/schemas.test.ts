import Ajv from 'ajv';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { schemaText } from '../../../gateway/authoring/schemas';
import { templateFiles } from '../../../gateway/authoring/template';
import { integer, keys } from '../../../gateway/project/yaml/fields';
import { toJsonSchema } from '../../../gateway/project/yaml/json-schema';

const ROOT = join(__dirname, '../../..');
const ajv = new Ajv({ allowUnionTypes: true });
const validators = {
  project: ajv.compile(JSON.parse(schemaText('project'))),
  scenario: ajv.compile(JSON.parse(schemaText('scenario'))),
};

function errorsOf(text: string, kind: keyof typeof validators) {
  validators[kind](parse(text, { merge: true, maxAliasCount: -1 }));
  return validators[kind].errors ?? [];
}

const examples = readdirSync(join(ROOT, 'examples'), { recursive: true, encoding: 'utf8' })
  .filter((name) => /(rungate|\.scenario)\.yaml$/.test(name))
  .map((name) => [name, readFileSync(join(ROOT, 'examples', name), 'utf8')]);
const template = Object.entries(templateFiles()).filter(([name]) => name.endsWith('.yaml'));

test.each([...examples, ...template])('%s is valid', (name, text) => {
  expect(errorsOf(text, name.endsWith('rungate.yaml') ? 'project' : 'scenario')).toEqual([]);
});

const project = (rest: string) => errorsOf(`format: 1\nprograms: main.st\n${rest}`, 'project');
const step = (written: string) => errorsOf(`cases: [{st: "D0 := 1;", steps: [${written}]}]`, 'scenario');

test.each([
  ['name: 7', 'name', 'nmae'],
  ['cpu: {scan: free}', 'scan', 'scna'],
  ['cpu: {scan: 10ms}', '10ms', '10'],
  ['cpu: {devices: {D: K100}}', 'K100', '-1'],
  ['gpio: {pins: {X0: {line: GPIO17, pull: up}}}', 'pull', 'pul'],
  ['gpio: {pins: {X0: {line: GPIO17, pull: up}}}', 'up', 'upp'],
  ['gpio: {pins: {X0: {line: GPIO17, invert: yes}}}', 'line: GPIO17,', ''],
  ['gpio: {pins: {X0: GPIO17}}', 'GPIO17', '[GPIO17]'],
  ['buses: {a: {type: modbus-rtu, port: /dev/ttyUSB0, baud: 9600}}', 'baud', 'buad'],
  ['buses: {a: {type: modbus-tcp, host: 127.0.0.1}}', 'host', 'hots'],
  ['modules: [{name: a, at: X20, bus: a, map: [{x: 0, discrete: 0}]}]', 'discrete', 'discreet'],
  ['cpus: {self: 1, peers: {2: "mc://127.0.0.1:5008"}}', 'self', 'slef'],
])('a project takes %s, but not with %s as "%s"', (text, right, wrong) => {
  expect(project(text)).toEqual([]);
  expect(project(text.replace(right, wrong))).not.toEqual([]);
});

test.each([
  ['{expect: {D0: [1, {min: 2}]}}', 'expect', 'expcet'],
  ['{expect: {D0: [1, {min: 2}]}}', 'min', 'mni'],
  ['{until: {D0: 1}, within: 1s}', ', within: 1s', ''],
  ['{pulses: {device: X0, count: 1, high: 2ms, low: 2ms}}', 'count', 'cuont'],
  ['{files: {drive2/A.BIN: {words: [1]}}}', 'words', 'wrods'],
  ['{response: {set: {X0: 1}, until: {Y10: 1}, min: 0, max: 20ms}}', ', max: 20ms', ''],
  ['{bounce: {device: X0, to: 1, count: 5, during: 4ms}}', 'to: 1', 'to: 2'],
  ['{stuck: {X2: 1}}', '{X2: 1}', 'X2'],
  ['{release: [X0, Y1]}', 'Y1', '{Y1: 0}'],
])('a scenario takes %s, but not with %s as "%s"', (text, right, wrong) => {
  expect(step(text)).toEqual([]);
  expect(step(text.replace(right, wrong))).not.toEqual([]);
});

test('a file and a case take invariants', () => {
  const text = 'always: NOT Y0\ncases: [{st: ";", always: [Y1, {name: a, holds: Y2}], steps: [{scan: 1}]}]';
  expect(errorsOf(text, 'scenario')).toEqual([]);
  expect(errorsOf(text.replace('holds', 'hold'), 'scenario')).not.toEqual([]);
});

test.each(['project', 'scenario'] as const)('every choice in the %s schema lists its alternatives', (kind) => {
  expect(schemaText(kind).match(/.*\{\},?$/gm)).toBeNull();
});

test('a project needs its format and programs', () => {
  expect(errorsOf('format: 1', 'project')).toMatchObject([{ params: { missingProperty: 'programs' } }]);
});

test('a new section needs no description of its own, and a foreign part is not passed over', () => {
  const section = keys({ port: integer(1, 9).default(1) }).refine(() => true);
  expect(toJsonSchema('', keys({ added: section.transform(String).optional() }))).toMatchObject({
    properties: { added: { properties: { port: { minimum: 1, maximum: 9 } }, required: [] } },
  });
  expect(() => toJsonSchema('', keys({ added: z.date() }))).toThrow('A zod date has no JSON Schema');
});
