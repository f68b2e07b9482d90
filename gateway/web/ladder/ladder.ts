// A list program as rungs. It is built on the source thread, from the form that the compiler checked.
import { createHash } from 'node:crypto';
import type { RungStep } from '../../../runtime/compiler/ir';
import { LIST_FORMS } from '../../../runtime/instructions/catalog';
import type { ListLine } from '../../../runtime/language/syntax';
import type { RunningSources } from '../sources/running-sources';
import { elementOf } from './elements';
import { reachOf, type Reach } from './jumps';
import { networkOf, rowsOf } from './network';
import { Operands } from './operands';
import type { Circuit, ElementPlan, LadderPlan } from './plan';
import { spellLine, type Instruction } from './spelling';
import type { Heading, LadderOutline, LadderPage, Net, Rung } from './types';

const NOTHING: Net = { kind: 'fork', parts: [] };
const BONDS = ['ANB', 'ORB', 'MPS', 'MRD', 'MPP'];
const STEP_NUMBER = /^\s*(?:"\(?(\d[\d.,\s]*)\)?"|\(?(\d+))/;

const spanOf = (step: RungStep): ListLine['span'] | undefined =>
  'call' in step ? step.call.span : 'span' in step ? step.span : undefined;

/** A pointer belongs to the rung that follows it. */
function splitRungs(steps: readonly RungStep[]): RungStep[][] {
  const rungs: RungStep[][] = [];
  for (const [at, step] of steps.entries()) {
    if (at === 0 || (step.blocks + step.saved === 0 && steps[at - 1].kind !== 'pointer')) rungs.push([]);
    rungs[rungs.length - 1].push(step);
  }
  return rungs;
}

/** Each rung gets the lines up to its last step, and the last rung all that remain. */
function linesOfRungs(rungs: readonly RungStep[][], lines: readonly ListLine[]): ListLine[][] {
  const places = new Map(lines.map(({ span }, at) => [span, at]));
  let from = 0;
  return rungs.map((steps, rung) => {
    const last = steps.map(spanOf).findLast((span) => span !== undefined);
    const end = rung === rungs.length - 1 ? lines.length : ((last && places.get(last)) ?? from - 1) + 1;
    return lines.slice(from, (from = end));
  });
}

export class Ladder {
  private readonly version: string;
  private readonly rungs: Rung[] = [];
  private readonly circuits: Circuit[] = [];
  private readonly lastLines: number[];
  private readonly reach: Reach[];
  private readonly operands: Operands;

  /** Gives nothing unless a list program has this name. */
  static of(sources: RunningSources, name: string): Ladder | undefined {
    const source = sources.program(name);
    if (source?.unit.body?.language !== 'list') return undefined;
    const { file, body } = source.unit;
    const program = sources.parsed.input.programs.indexOf(source);
    return sources.once(body, () => new Ladder(sources, program, body.lines, sources.linesOf(file)));
  }

  private constructor(
    sources: RunningSources,
    private readonly program: number,
    lines: readonly ListLine[],
    private readonly text: readonly string[],
  ) {
    const { body } = sources.checked.programs[program];
    const steps = splitRungs(body.language === 'list' ? body.steps : []);
    const owned = linesOfRungs(steps, lines);
    this.operands = new Operands(sources, program);
    this.reach = reachOf(steps);
    this.lastLines = owned.map((own) => own.at(-1)?.span.line ?? 0);
    steps.forEach((each, at) => this.add(each, owned[at]));
    this.version = this.rungs
      .reduce((hash, rung) => hash.update(JSON.stringify(rung)), createHash('sha256'))
      .digest('hex')
      .slice(0, 12);
  }

  outline(): LadderOutline {
    const rungs = this.rungs.map(
      ({ net, headings }, at) => [this.lastLines[at], rowsOf(net), headings.length] as const,
    );
    return { version: this.version, rungs };
  }

  page(from: number, count: number): LadderPage {
    return { version: this.version, from, rungs: this.rungs.slice(from, from + count) };
  }

  plan(from: number, count: number): LadderPlan {
    const rungs = this.circuits.slice(from, from + count).map((circuit, at) => {
      const { doubt, guards } = this.reach[from + at];
      return { ...circuit, doubt, guards: guards.map((rung) => this.circuits[rung]) };
    });
    return { version: this.version, program: this.program, rungs };
  }

  private add(steps: readonly RungStep[], lines: readonly ListLine[]): void {
    const instructions = lines.filter((line) => line.kind === 'instruction');
    const written = new Map(instructions.map(({ span, operands }) => [span, operands]));
    const plans: ElementPlan[] = [];
    const net = networkOf(steps, (call) => {
      const [element, plan] = elementOf(call, written.get(call.span) ?? [], plans.length, this.operands);
      plans.push(plan);
      return element;
    });
    const drawn = new Set(net && steps.flatMap((step) => ('call' in step ? step.call.span : [])));
    const isShown = ({ mnemonic, span }: Instruction): boolean =>
      drawn.has(span) ||
      (net !== undefined && BONDS.includes(mnemonic)) ||
      LIST_FORMS.get(mnemonic)?.[0].declaration.structure === 'nothing';
    const listed = instructions.filter((line) => !isShown(line)).map(spellLine);
    const headings = lines.flatMap((line) => this.headingOf(line));
    if (listed.length > 0) headings.push({ kind: 'listing', text: listed.join(', ') });

    const line = (steps.map(spanOf).find((span) => span !== undefined) as ListLine['span']).line;
    const [, quoted, bare] = STEP_NUMBER.exec(this.text[line - 1] ?? '') ?? [];
    const step = (quoted ?? bare)?.replace(/\D/g, '');
    this.rungs.push({ line, step: step ? Number(step) : undefined, headings, net: net ?? NOTHING });
    this.circuits.push({ net: net ?? NOTHING, elements: net ? plans : [] });
  }

  private headingOf(line: ListLine): Heading[] {
    if (line.kind === 'statement') return [{ kind: 'statement', text: line.text }];
    if (line.kind === 'instruction')
      return line.note ? [{ kind: 'note', text: `${spellLine(line)}: ${line.note}` }] : [];
    const comment = this.operands.commentOfPointer(line.name);
    return [{ kind: 'pointer', text: comment ? `${line.name}: ${comment}` : line.name }];
  }
}
