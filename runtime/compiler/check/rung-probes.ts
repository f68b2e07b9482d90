// Places the probes of a coverage build in a list: on each rung, each output and each parallel branch.
import type { Span } from '../../diagnostics';
import type { ListLine } from '../../language/syntax';
import { FIXED_AREAS } from '../../memory/layout';
import { Sm } from '../../scan/special-devices';
import type { InstructionCall, RungStep, StepProbe } from '../ir';
import type { Probe } from '../probes';
import type { BodyContext } from './context';
import { addProbe } from './probes';
import { spell } from './source-text';

/** The contacts that have led to a result. */
interface Path {
  readonly first: Span;
  readonly last: Span;
  /** It ends where parallel branches meet, and those have their probes. */
  readonly isParallel: boolean;
  readonly isAlwaysOn: boolean;
  /** The results in series before its block, through which it gets its power. */
  readonly feed: readonly number[];
}

function isAlwaysOn({ form, operands: { s } }: InstructionCall): boolean {
  const sm = ['LD', 'AND', 'OR'].includes(form.name) ? Sm.alwaysOn : Sm.alwaysOff;
  if (!/^(LDI?|AND|ANI|ORI?)$/.test(form.name) || s.value.kind !== 'load') return false;
  const { address, index, origin } = s.value.place;
  return origin.kind === 'fixed' && !index && address === FIXED_AREAS.SM.address + sm;
}

const opensBlock = (step: RungStep): boolean =>
  step.kind === 'contact' && step.call.form.declaration.contact === 'load';

/** The LD steps whose blocks an ANB puts in series with the block before. */
function blocksInSeries(steps: readonly RungStep[]): Set<RungStep> {
  const inSeries = new Set<RungStep>();
  const openers: RungStep[] = [];
  for (const step of steps) {
    if (step.kind === 'contact' && opensBlock(step)) openers[step.result] = step;
    else if (step.kind === 'and') inSeries.add(openers[step.result + 1]);
  }
  return inSeries;
}

class RungProber {
  /** By the number of the result. */
  private readonly paths: Path[] = [];
  private rung: Probe | undefined;

  constructor(
    private readonly context: BodyContext,
    private readonly textAt: (span: Span) => string,
    private readonly inSeries: ReadonlySet<RungStep>,
  ) {}

  probe(step: RungStep): StepProbe[] {
    const { paths } = this;
    switch (step.kind) {
      case 'contact':
        return opensBlock(step) ? this.open(step) : this.extend(step);
      case 'output':
      case 'fault-check':
        return this.output(step.call, step.result);
      case 'unconditional':
        // After FEND and the routines nothing gets as far as END, and that is no gap in a test.
        return step.call.form.name === 'END' ? [] : [this.startRung(step.call.span)];
      case 'and':
      case 'or': {
        const right = paths[step.result + 1];
        const probes = step.kind === 'or' ? [...this.branch(step.result), ...this.branch(step.result + 1)] : [];
        this.join(step.result, step.kind, right.last, right.isAlwaysOn);
        return probes;
      }
      case 'copy':
        paths[step.result] = { ...paths[step.from], feed: paths[step.result]?.feed ?? [] };
        return [];
      default:
        return [];
    }
  }

  private startRung(span: Span): StepProbe {
    this.rung = addProbe(this.context, 'rung', span, this.textAt(span));
    return { probe: this.rung, on: 'power', results: [] };
  }

  private open(step: Extract<RungStep, { result: number; call: InstructionCall }>): StepProbe[] {
    const { result, call, blocks, saved } = step;
    const outer = result === 0 ? [] : this.paths[result - 1].feed;
    const feed = this.inSeries.has(step) ? [...outer, result - 1] : outer;
    this.paths[result] = { first: call.span, last: call.span, isParallel: false, isAlwaysOn: isAlwaysOn(call), feed };
    return blocks + saved === 0 ? [this.startRung(call.span)] : [];
  }

  private extend({ result, call }: { result: number; call: InstructionCall }): StepProbe[] {
    const { contact } = call.form.declaration;
    const probes = contact === 'or' ? this.branch(result) : [];
    if (contact === 'or') {
      const probe = addProbe(this.context, 'parallel-branch', call.span, this.textAt(call.span), this.rung);
      probes.push({ probe, on: 'contact', results: this.paths[result].feed });
    }
    this.join(result, contact === 'or' ? 'or' : 'and', call.span, isAlwaysOn(call));
    return probes;
  }

  private join(result: number, how: 'and' | 'or', last: Span, isOtherOn: boolean): void {
    const path = this.paths[result];
    const isAlwaysOn = how === 'or' ? path.isAlwaysOn || isOtherOn : path.isAlwaysOn && isOtherOn;
    this.paths[result] = { ...path, last, isParallel: how === 'or', isAlwaysOn };
  }

  private branch(result: number): StepProbe[] {
    const { first, last, isParallel, feed } = this.paths[result];
    if (isParallel) return [];
    const subject = first === last ? this.textAt(first) : `${this.textAt(first)} ... ${this.textAt(last)}`;
    const probe = addProbe(this.context, 'parallel-branch', first, subject, this.rung);
    return [{ probe, on: 'power', results: [...feed, result] }];
  }

  private output({ span, blockedBy }: InstructionCall, result: number): StepProbe[] {
    const canBeOff = blockedBy !== undefined || !this.paths[result].isAlwaysOn;
    return (canBeOff ? (['output-on', 'output-off'] as const) : (['output-on'] as const)).map((kind) => ({
      probe: addProbe(this.context, kind, span, this.textAt(span), this.rung),
      on: kind,
      results: [result],
    }));
  }
}

/** `steps` must be free of faults. */
export function withRungProbes(context: BodyContext, lines: readonly ListLine[], steps: RungStep[]): RungStep[] {
  const texts = new Map<Span, string>();
  for (const line of lines)
    if (line.kind === 'instruction') texts.set(line.span, [line.mnemonic, ...line.operands.map(spell)].join(' '));
  const prober = new RungProber(context, (span) => texts.get(span) as string, blocksInSeries(steps));
  return steps.map((step) => ({ ...step, probes: prober.probe(step) }));
}
