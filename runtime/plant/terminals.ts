// Finds the controller's I/O that a plant uses, and refuses whatever else of the controller it touches.
import type { CheckedProject, Place } from '../compiler/ir';
import { pointAt } from '../compiler/lint/points';
import { bodiesOf, Walker } from '../compiler/lint/walk';
import { extent } from '../compiler/places';
import type { Diagnostics, Span } from '../diagnostics';
import { formatBufferWord, formatDevice } from '../memory/devices';
import { liesIn, type Layout } from '../memory/layout';
import { REGISTERS_END } from '../memory/registers';
import { scanCells, type IoPlan, type ModulePlan } from '../scan/io-plan';
import type { Terminal } from './compiled-plant';

export interface Sides {
  readonly plan: IoPlan;
  readonly controller: Layout;
  readonly plant: Layout;
}

const ONLY_IO = 'A plant reaches only X, Y and analog values, and keeps its state in labels of its own.';

/** What an analog output module puts out is not the word that the program writes, but the plant may name either. */
function fieldWord({ intelligent }: ModulePlan, word: number): number {
  if (intelligent?.profile.behaviour !== 'analog-output') return word;
  const [values, outputs] = [intelligent.profile.g.value, intelligent.profile.g.output].map((each) => [each].flat());
  return outputs[values.indexOf(word)] ?? word;
}

export class Terminals {
  private readonly read = new Map<number, Terminal>();
  private readonly written = new Map<number, Terminal>();

  constructor(
    private readonly sides: Sides,
    private readonly diagnostics: Diagnostics,
    { programs, calls }: CheckedProject,
  ) {
    for (const { form, span } of calls) {
      const message = `${form.st[0] ?? form.name} is an instruction of the CPU. A plant has only ST's functions and blocks.`;
      diagnostics.error('misplaced', span, message);
    }
    const targets = new Set<Place>();
    const walker = new Walker({
      statement: (statement) => {
        if (statement.kind === 'for') this.use(statement.variable, statement.span, true);
        else if (statement.kind === 'invoke') for (const { target } of statement.outputs) targets.add(target);
        else if (statement.kind === 'assign') targets.add(statement.target);
      },
      value: (value) => value.kind === 'intrinsic' && value.writes && targets.add(value.writes),
      place: (place, span) => this.use(place, span, targets.has(place)),
    });
    for (const body of bodiesOf(programs)) walker.body(body);
  }

  get driven(): Terminal[] {
    return [...this.written.values()];
  }

  get sensed(): Terminal[] {
    return [...this.read.values()].filter(({ copy }) => !this.written.has(copy));
  }

  private use(place: Place, span: Span, writes: boolean): void {
    const { origin, address, reference, subscripts } = place;
    if (origin.kind === 'instance' || (origin.kind === 'fixed' && address >= this.sides.plant.programData.address))
      return;
    // The clocks of the standard timers.
    if (origin.kind === 'fixed' && address < REGISTERS_END && !reference) return;
    if (origin.kind === 'failing') return this.refuse(span, 'No module with buffer memory has this head address.');
    if (place.index || origin.kind !== 'fixed')
      return this.refuse(span, `An index, @ or R belongs to the controller. ${ONLY_IO}`);
    const bytes = subscripts.reduce((sum, { count, stride }) => sum + (count - 1) * stride, extent(place));
    for (let copy = address; copy < address + bytes;) {
      const terminal = this.terminalAt(copy, writes);
      if (typeof terminal === 'string') return this.refuse(span, terminal);
      (writes ? this.written : this.read).set(copy, terminal);
      copy += terminal.device === 'G' ? 2 : 1;
    }
  }

  /** Or why the plant may not use it. */
  private terminalAt(copy: number, writes: boolean): Terminal | string {
    const { plan, plant, controller } = this.sides;
    const module = plant.modules.findIndex(({ buffer }) => liesIn(copy, buffer));
    if (module >= 0) return this.wordAt(module, copy, writes);
    const point = pointAt(plant, copy);
    if (!point) return ONLY_IO;
    const { device, number } = point;
    const name = formatDevice(device, number);
    if (device !== 'X' && device !== 'Y') return `${name} is inside the controller. ${ONLY_IO}`;
    if (writes && device === 'Y') return `${name} is an output of the controller. A plant reads Y and drives X.`;
    const owner = plan.modules.find(
      ({ intelligent, head, points }) => intelligent && number >= head && number < head + points,
    );
    if (writes && owner) return `${name} is a signal of the module ${owner.name} itself, so a plant cannot drive it.`;
    return { name, copy, address: controller.devices[device].address + number, number, module, device };
  }

  private wordAt(module: number, copy: number, writes: boolean): Terminal | string {
    const { plan, plant, controller } = this.sides;
    const { name: owner, head, runs, intelligent } = plan.modules[module];
    const word = (copy - plant.modules[module].buffer.address) >> 1;
    const name = formatBufferWord(head / 16, word);
    const number = fieldWord(plan.modules[module], word);
    const words = runs.filter(({ area }) => area === 'G');
    const run = words.find((each) => number >= each.offset && number < each.offset + scanCells(each));
    // Plain local memory has no map to say which way a word goes.
    if (!run && (intelligent || words.length > 0))
      return `${name} is neither an input nor an output of the module ${owner}. ${ONLY_IO}`;
    if (writes && run && run.access !== 'read')
      return `${name} is an output of the controller. A plant reads outputs and drives inputs.`;
    return { name, copy, address: controller.modules[module].buffer.address + 2 * word, number, module, device: 'G' };
  }

  private refuse(span: Span, message: string): undefined {
    this.diagnostics.error('plant-access', span, message);
  }
}
