// Lays a list out as rungs. `LD X0, LD X1, ORB, OUT Y0` joins up; without the ORB it does not.
import type { Span } from '../../diagnostics';
import { LIST_FORMS } from '../../instructions/catalog';
import type { Declaration } from '../../instructions/declaration';
import { UNREADABLE } from '../../language/list/lines';
import { foldName, type ListLine } from '../../language/syntax';
import { FIRST_SAVED_RESULT, RESULT_COUNT, type InstructionCall, type RungAction, type RungStep } from '../ir';
import { refuse, type BodyContext } from './context';
import { foldFaultChecks } from './fault-checks';
import { checkInstruction } from './instructions';
import { checkPointerName } from './pointers';
import { withRungProbes } from './rung-probes';
import { spell } from './source-text';
import { refuseUnknownInstruction } from './unknown-instruction';

type InstructionLine = Extract<ListLine, { kind: 'instruction' }>;

const declarationOf = (line: InstructionLine): Declaration | undefined =>
  LIST_FORMS.get(line.mnemonic)?.[0].declaration;

const spellLine = ({ mnemonic, operands }: InstructionLine): string =>
  foldName(`${mnemonic} ${operands.map(spell).join(' ')}`);

/** After an output, LD starts a new rung, unless an ANB or ORB joins its block to the result that is already there. */
function joinsEarlierResult(lines: readonly ListLine[], from: number): boolean {
  let open = 0;
  for (let at = from; at < lines.length; at++) {
    const line = lines[at];
    if (line.kind === 'statement') continue;
    const { contact, structure } = (line.kind === 'instruction' && declarationOf(line)) || {};
    if (contact === 'load') open++;
    else if (structure === 'and-block' || structure === 'or-block') {
      if (--open === 0) return true;
    } else if (!contact && structure !== 'nothing') break;
  }
  return false;
}

class RungChecker {
  readonly steps: RungStep[] = [];
  private blocks = 0;
  private readonly saved: Span[] = [];
  /** The last contact, while no output has used it. */
  private unused?: Span;
  /** After an unknown instruction, nothing can be said of the rung's shape. */
  private unsure = false;
  /** The rung so far, and where its memories begin. */
  private lines: InstructionLine[] = [];
  private firstStored = 0;

  constructor(private readonly context: BodyContext) {}

  check(lines: readonly ListLine[]): void {
    this.firstStored = this.context.body.owner.stored.length;
    for (const [at, line] of lines.entries()) {
      if (line.kind === 'instruction') this.instruction(line, () => joinsEarlierResult(lines, at));
      else if (line.kind === 'pointer') {
        this.endRung();
        const pointer = checkPointerName(this.context, line.name, line.span);
        if (pointer) this.add({ kind: 'pointer', name: pointer.name, span: line.span });
      }
    }
    this.endRung();
  }

  private add(action: RungAction): void {
    this.steps.push({ blocks: this.blocks, saved: this.saved.length, ...action });
  }

  private fault(span: Span, message: string): void {
    if (!this.unsure) refuse(this.context, 'rung-structure', span, message);
    this.unsure = true;
  }

  private endRung(): void {
    if (this.unused) this.fault(this.unused, 'This rung ends without an output.');
    if (this.saved.length > 0) this.fault(this.saved[0], 'This MPS has no MPP.');
    const { body } = this.context;
    body.leadTo(this.firstStored, () => this.lines.map(spellLine).join(' '));
    this.firstStored = body.owner.stored.length;
    this.lines = [];
    body.surroundings = '';
    this.blocks = this.saved.length = 0;
    this.unused = undefined;
    this.unsure = false;
  }

  private instruction(line: InstructionLine, continuesRung: () => boolean): void {
    const { mnemonic: name, operands, span } = line;
    const forms = LIST_FORMS.get(name);
    if (!forms) {
      if (name !== UNREADABLE) refuseUnknownInstruction(this.context, name, 'list', span);
      this.unused = undefined;
      this.unsure = true;
      return;
    }
    const { contact, structure, timing, standsAlone } = forms[0].declaration;
    if (contact === 'load' && !this.unused && !continuesRung()) {
      if (this.saved.length === 0) this.endRung();
      this.blocks = 0;
    }
    const call = checkInstruction(this.context, forms, { name, language: 'list', operands, span });
    if (structure === 'nothing') return;
    this.lines.push(line);
    if (contact) this.context.body.enter(spellLine(line));
    if (structure === 'and-block' || structure === 'or-block')
      this.join(line, structure === 'and-block' ? 'and' : 'or');
    else if (structure === 'push' || structure === 'read' || structure === 'pop') this.branch(line, structure);
    else if (timing === 'always') this.unconditional(line, call);
    else if (standsAlone && !this.unused && this.saved.length === 0)
      this.unconditional(line, call && { ...call, blockedBy: undefined });
    else this.conditional(line, call, contact);
  }

  private needsResult({ mnemonic, span }: InstructionLine): void {
    if (this.blocks > 0) return;
    this.fault(span, `${mnemonic} has no condition: a rung starts with LD. Use LD SM400 for one that is always on.`);
    this.blocks = 1;
  }

  private conditional(line: InstructionLine, call: InstructionCall | undefined, contact: Declaration['contact']): void {
    if (contact !== 'load') this.needsResult(line);
    if (!contact && this.blocks > 1) {
      this.fault(line.span, `${this.blocks} blocks are open before ${line.mnemonic}. Join them with ANB or ORB.`);
      this.blocks = 1;
    }
    const result = contact === 'load' ? this.blocks : this.blocks - 1;
    if (result >= FIRST_SAVED_RESULT) this.fault(line.span, `More than ${FIRST_SAVED_RESULT} blocks are open at once.`);
    if (call) this.add({ kind: contact ? 'contact' : 'output', result, call });
    this.blocks = result + 1;
    this.unused = contact ? line.span : undefined;
  }

  private unconditional({ mnemonic, span }: InstructionLine, call: InstructionCall | undefined): void {
    if (this.unused && mnemonic !== 'END')
      this.fault(span, `${mnemonic} takes no condition, so the contacts before it lead nowhere.`);
    this.endRung();
    if (call) this.add({ kind: 'unconditional', call });
  }

  private join({ mnemonic, span }: InstructionLine, kind: 'and' | 'or'): void {
    if (this.blocks < 2)
      return this.fault(span, `${mnemonic} joins two blocks, each begun with LD, but fewer are open.`);
    this.add({ kind, result: this.blocks - 2 });
    this.blocks--;
    this.unused = span;
  }

  private branch(line: InstructionLine, action: 'push' | 'read' | 'pop'): void {
    this.needsResult(line);
    const top = FIRST_SAVED_RESULT + this.saved.length;
    if (action === 'push') {
      if (top >= RESULT_COUNT)
        this.fault(line.span, `MPS is nested more than ${RESULT_COUNT - FIRST_SAVED_RESULT} deep.`);
      this.add({ kind: 'copy', from: this.blocks - 1, result: top });
      this.saved.push(line.span);
    } else {
      if (this.saved.length === 0) this.fault(line.span, `${line.mnemonic} has no MPS before it.`);
      this.add({ kind: 'copy', from: top - 1, result: this.blocks - 1 });
      if (action === 'pop') this.saved.pop();
    }
    this.unused = line.span;
  }
}

export function checkRungs(context: BodyContext, lines: readonly ListLine[]): RungStep[] {
  const checker = new RungChecker(context);
  checker.check(lines);
  const steps = foldFaultChecks(context, checker.steps);
  const { input, diagnostics } = context.project;
  return input.hasProbes && !diagnostics.hasErrors ? withRungProbes(context, lines, steps) : steps;
}
