// Runs programs on the virtual clock from a jest test. A case has the keys of a case in a scenario file:
//
//   scenario('MOV copies a word', {
//     list: 'LD SM400\nMOV K5 D0',
//     steps: [{ scan: 1 }, { expect: { D0: 5 } }],
//   });
//   expect(codesOf({ st: 'Y0 := nothing;' })).toEqual(['unknown-label']);
//   const plc = powerOn({ st: 'D1 := D0 + 1;' });   // for loops and property tests
//   expect(plc.set({ D0: 4 }).scan().get('D1')).toBe(5);
import { LineCounter, Scalar } from 'yaml';
import { FileDiagnostics } from '../../gateway/project/file-diagnostics';
import { parseProject } from '../../gateway/project/load';
import { parseYaml } from '../../gateway/project/yaml/document';
import { Place } from '../../gateway/project/yaml/place';
import { projectOf, readCase, storageOf, type CaseSetting } from '../../gateway/scenarios/case';
import { runCase } from '../../gateway/scenarios/run';
import { VirtualTarget } from '../../gateway/scenarios/virtual-target';
import { compile } from '../../runtime/compiler/compile';
import type { CompileInput } from '../../runtime/compiler/compiled';
import { consecutive } from '../../runtime/points/point';
import { PointResolver } from '../../runtime/points/resolver';
import { encodeValue } from '../../runtime/points/values';

/** An object, or the YAML text of one case. In an object, places count from the start of each program's own text. */
export type Case = string | Record<string, unknown>;
type Written = number | string | boolean;

const asText = (value: unknown) => (Object.is(value, -0) ? '-0' : String(value));

/** Builds what the YAML parser would, without its cost. Each scalar is a file of its own, named after its path. */
function placeOf(value: unknown, diagnostics: FileDiagnostics, name?: string | number, parent?: Place): Place {
  const isScalar = typeof value !== 'object' || value === null;
  const text = isScalar ? asText(value) : '';
  const source = { file: '', text, lines: new LineCounter() };
  for (const start of [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)]) source.lines.addNewLine(start);
  const node = Object.assign(new Scalar(text), { range: [0, text.length, text.length] as [number, number, number] });
  const place = new Place(source, node, name, parent);
  source.file = place.path || 'case';
  diagnostics.remember(source);
  if (isScalar) place.content = text;
  else if (Array.isArray(value)) place.content = value.map((item, index) => placeOf(item, diagnostics, index, place));
  else {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    place.content = new Map(entries.map(([key, item]) => [key.toUpperCase(), placeOf(item, diagnostics, key, place)]));
  }
  return place;
}

function open(written: Case) {
  const diagnostics = new FileDiagnostics();
  if (typeof written !== 'string') return { diagnostics, place: placeOf(written, diagnostics) };
  diagnostics.remember({ file: 'case', text: written });
  const place = parseYaml('case', written, diagnostics);
  if (!place) throw new Error(diagnostics.format());
  return { diagnostics, place };
}

/** Runs the case and gives its `outcome` and `message`, for tests of failures. */
export function resultOf(written: Case) {
  const { place, diagnostics } = open(written);
  return runCase({ name: 'case', place, setting: {} }, diagnostics);
}

/** Rejects, with the reason, unless the case passes. Return or await it. */
export async function passes(written: Case) {
  const { outcome, message } = await resultOf(written);
  if (outcome !== 'passed') throw new Error(message);
}

/** Declares a jest test that runs the case. */
export function scenario(name: string, written: Case) {
  test(name, () => passes(written));
}

function build(written: Case, setting: CaseSetting = {}) {
  const { place, diagnostics } = open(written);
  const valid = readCase(place, diagnostics);
  return { diagnostics, valid, project: valid && projectOf(valid, setting, diagnostics) };
}

/**
 * Compiles a case's program with some of the optimisations off, or with none of them off. Unless the case says
 * otherwise it goes on after an error, so that a stand-in CPU may just note them.
 */
export function compileWith(written: Case, optimisation: CompileInput['optimisation']) {
  const { place, diagnostics } = open({ ...written, cpu: { on_error: 'continue', ...(written.cpu as object) } });
  const { input } = parseProject(undefined, diagnostics, { overrides: readCase(place, diagnostics) });
  const compiled = compile({ ...input, optimisation }, diagnostics);
  if (!compiled) throw new Error(diagnostics.formatErrors());
  return compiled;
}

/** The errors and warnings of a case's program. The case needs no steps. */
export function diagnosticsOf(written: Case) {
  return build(written).diagnostics.sorted();
}

export function codesOf(written: Case) {
  return diagnosticsOf(written).map(({ code }) => code);
}

/** Compiles a case with no steps, and gives its controller just after power-on. Every method is synchronous. */
export function powerOn(written: Case, setting: CaseSetting = {}) {
  const { project, diagnostics, valid } = build(written, setting);
  if (!project || !valid) throw new Error(diagnostics.formatErrors());
  const target = new VirtualTarget(project, valid.value.clock, storageOf(valid, setting, project, diagnostics));
  const points = new PointResolver(project.layout, project.compiled.labels, project.plant?.labels);
  const plc = {
    project,
    machine: target.machine,
    set(values: Record<string, Written | readonly Written[]>) {
      const writes = Object.entries(values).flatMap(([name, value]) => {
        const items = [value].flat();
        const encode = (point, at) => encodeValue(point, asText(items[at]), project.cpu.stringEncoding);
        return consecutive(points.resolve(name), items.length).map(encode);
      });
      target.write(writes);
      return plc;
    },
    scan(count = 1) {
      target.scan(count);
      return plc;
    },
    wait(milliseconds: number) {
      target.wait(Math.round(milliseconds * 1000));
      return plc;
    },
    /** One value, or a list of `count` consecutive ones. */
    get(name: string, count?: number) {
      const point = points.resolve(name);
      return count === undefined ? target.read([point])[0] : target.read(consecutive(point, count));
    },
  };
  return plc;
}
