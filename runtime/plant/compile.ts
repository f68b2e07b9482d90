import { checkProject } from '../compiler/check/project';
import { compile } from '../compiler/compile';
import type { CompiledProject, CompileInput, Label, ProgramSource } from '../compiler/compiled';
import type { CheckedProgram, Statement } from '../compiler/ir';
import { bodiesOf, Walker } from '../compiler/lint/walk';
import { innermostType } from '../compiler/places';
import { Storage } from '../compiler/storage';
import { Diagnostics, type Span } from '../diagnostics';
import { stemOf } from '../language/bare-routines';
import { parseSource } from '../language/parse';
import { foldName, type SourceUnit } from '../language/syntax';
import { isScalar, typeName } from '../memory/data-types';
import { formatBufferWord, formatDevice } from '../memory/devices';
import { alignUp, liesIn, type Area, type Layout } from '../memory/layout';
import { Shape } from '../memory/location';
import { deviceNumber } from '../points/point';
import { fingerprint } from '../scan/fingerprint';
import type { IoPlan } from '../scan/io-plan';
import type { CpuSettings } from '../settings';
import { PLANT_LIBRARY, REAL_TIME } from './blocks';
import { PlantWord, type CompiledPlant } from './compiled-plant';
import { Terminals } from './terminals';

export interface PlantInput {
  readonly cpu: CpuSettings;
  readonly plan: IoPlan;
  readonly controller: CompiledProject;
  /** Those with statements run in this order. */
  readonly units: readonly SourceUnit[];
}

/** Shares out `plantData`. The plant gets its own X, Y and buffer memory, so its code never touches the controller's. */
function layOut(controller: Layout): { layout: Layout; taken: number } {
  const { devices, plantData } = controller;
  let next = plantData.address + alignUp(4 * PlantWord.count, 16);
  const copyOf = ({ address, points, end }: Area): Area => {
    const copy = { address: next, points, end: next + end - address };
    next = alignUp(copy.end + 8, 16);
    return copy;
  };
  const [X, Y, taken] = [devices.X, devices.Y, devices.X].map(copyOf);
  // A byte for each X is followed by one for each word of buffer memory.
  next += alignUp(
    controller.modules.reduce((sum, { bufferWords }) => sum + bufferWords, 0),
    16,
  );
  const neverFails = copyOf({ address: 0, points: 1, end: 4 }).address;
  const modules = controller.modules.map((each) => ({
    ...each,
    faultAddress: neverFails,
    buffer: copyOf(each.buffer),
  }));
  const points = Math.floor((plantData.end - next) / 256) * 256;
  const programData = { address: next, points, end: next + points };
  return { layout: { ...controller, devices: { ...devices, X, Y }, modules, programData }, taken: taken.address };
}

function deviceOf(label: Label, layout: Layout): string | undefined {
  const { device, address, shape, detail } = label;
  if (device === 'X' || device === 'Y')
    return (shape === Shape.digits ? `K${detail}` : '') + formatDevice(device, deviceNumber(label, device, layout));
  const module = layout.modules.find(({ buffer }) => liesIn(address, buffer));
  if (!module) return undefined;
  const bit = shape === Shape.wordBit ? `.${detail.toString(16)}` : '';
  return formatBufferWord(module.head / 16, (address - module.buffer.address) >> 1) + bit;
}

/** The ready blocks, and the controller's names for its I/O, but for the names that the plant declares itself. */
function givenUnits({ units, controller }: PlantInput): SourceUnit[] {
  const declared = units.flatMap(({ types, routines, variables }) => [
    ...types,
    ...routines,
    ...variables.filter(({ section }) => section !== 'external'),
  ]);
  const own = new Set(declared.map(({ name }) => foldName(name)));
  const texts = [...PLANT_LIBRARY].filter(([name]) => !own.has(name));
  for (const label of controller.labels) {
    const { name, type, program } = label;
    const device = program === undefined && isScalar(innermostType(type)) && deviceOf(label, controller.layout);
    if (device && !own.has(foldName(name)) && !['DT', REAL_TIME].includes(foldName(name)))
      texts.push([name, `VAR_GLOBAL ${name} AT ${device} : ${typeName(type)}; END_VAR`]);
  }
  texts.push([REAL_TIME, `VAR_GLOBAL ${REAL_TIME} : BOOL; END_VAR`]);
  return texts.map(([file, text]) => parseSource({ file, text }, 'st', new Diagnostics()));
}

/** A FOR with constant bounds is seldom the loop that does not end, so those are named only when there is no other. */
function loopsOf(program: CheckedProgram): Span[] {
  const loops: Statement[] = [];
  const walker = new Walker({
    statement: (each) => ['for', 'while', 'repeat'].includes(each.kind) && loops.push(each),
  });
  for (const body of bodiesOf([program])) walker.body(body);
  const open = loops.filter((loop) => loop.kind !== 'for' || loop.to.kind !== 'constant');
  return (open.length > 0 ? open : loops).map(({ span }) => span);
}

/** Gives nothing when `diagnostics` holds an error. */
export function compilePlant(plant: PlantInput, diagnostics: Diagnostics): CompiledPlant | undefined {
  const { cpu, plan, controller, units } = plant;
  const { layout, taken } = layOut(controller.layout);
  for (const { device, memberDevices, initial } of units.flatMap(({ variables }) => variables)) {
    if ((device ?? memberDevices) && initial)
      diagnostics.error(
        'plant-access',
        initial.span,
        'In a plant, a label on a device has no initial value. Assign it.',
      );
  }
  const input: CompileInput = {
    cpu: { ...cpu, local: [], onError: 'stop' },
    layout,
    programs: units
      .filter(({ body }) => body)
      .map((unit): ProgramSource => ({ name: stemOf(unit.file), execution: { run: 'scan' }, unit })),
    labels: [...givenUnits(plant), ...units.filter(({ body }) => !body)],
  };
  const checked = checkProject(input, new Storage(layout), diagnostics);
  const { sensed, driven } = new Terminals(
    { plan, controller: controller.layout, plant: layout },
    diagnostics,
    checked,
  );
  const compiled = diagnostics.hasErrors ? undefined : compile(input, diagnostics);
  if (!compiled) return undefined;
  const realTime = compiled.labels.find(({ name }) => name === REAL_TIME) as Label;
  return {
    compiled,
    labels: compiled.labels.filter(
      (label) => label !== realTime && !label.members && label.address >= layout.programData.address,
    ),
    sensed,
    driven,
    taken,
    realTime: realTime.address,
    loops: checked.programs.map(loopsOf),
    fingerprint: fingerprint([units, sensed, driven].map((each) => JSON.stringify(each))),
  };
}
