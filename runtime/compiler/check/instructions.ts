// Chooses among the forms of a mnemonic, and gives the call its memory. Lists and ST share this.
import type { Span } from '../../diagnostics';
import type { Form } from '../../instructions/catalog';
import type { KnownOperand } from '../../instructions/declaration';
import { ErrorCode, errorMeaning } from '../../instructions/error-codes';
import { foldName, type Expression } from '../../language/syntax';
import { parseIndexRegister } from '../../memory/device-syntax';
import { NESTING_COUNT } from '../../memory/devices';
import type { Stored } from '../compiled';
import type { BoundOperand, InstructionCall, Place } from '../ir';
import { extent, isStatic, load } from '../places';
import { constant } from './constants';
import { allDefined, refuse, type BodyContext } from './context';
import { checkIndexRegister, indexPlace } from './devices';
import { checkExpression } from './expressions';
import { bindOperand, type Candidate, type Mismatch } from './operands';
import { checkPointerName } from './pointers';
import { spell } from './source-text';
import { refuseUnsupported } from './unknown-instruction';

export type Language = 'st' | 'list';

const NUMBERED = /^(?:N(\d{1,2})|U([0-9A-F]{1,3})|J(\d{1,3}))(Z\d+)?$/;

export function operandNames({ declaration }: Form, language: Language): readonly string[] {
  return (language === 'list' && declaration.listOrder) || Object.keys(declaration.operands);
}

function numbered(context: BodyContext, match: RegExpExecArray, span: Span): Candidate | undefined {
  const [, nesting, unit, network, register] = match;
  const kind = nesting ? 'nesting' : unit ? 'unit' : 'network';
  const left = constant('INT', unit ? parseInt(unit, 16) : Number(nesting ?? network));
  const index = parseIndexRegister(register);
  if (!checkIndexRegister(context, index, span)) return undefined;
  return {
    kind,
    span,
    value: index ? { kind: 'binary', type: left.type, operator: '+', left, right: load(indexPlace(index)) } : left,
  };
}

function checkCandidate(context: BodyContext, expression: Expression, wantsPointer = false): Candidate | undefined {
  const { span } = expression;
  if (expression.kind === 'name') {
    if (wantsPointer) {
      const pointer = checkPointerName(context, expression.text, span);
      return pointer && { kind: 'pointer', pointer, span };
    }
    const match = NUMBERED.exec(foldName(expression.text));
    if (match && !context.scope.has(expression.text)) return numbered(context, match, span);
  }
  const value = checkExpression(context, expression);
  return value && { kind: 'value', value, span };
}

export interface Written {
  readonly name: string;
  readonly language: Language;
  readonly operands: readonly Expression[];
  readonly span: Span;
}

function known({ value }: BoundOperand): KnownOperand {
  if (value.kind !== 'load') return value.kind === 'constant' ? { constant: value.value } : {};
  const { reference, index, subscripts } = value.place;
  return {
    text: value.text,
    ...(reference && !index && subscripts.length === 0 && { device: reference.device, number: reference.number }),
  };
}

function certainError(context: BodyContext, form: Form, operands: InstructionCall['operands']): number {
  for (const { value, spec, type } of Object.values(operands)) {
    if (value.kind !== 'load') continue;
    const { place } = value;
    if (place.origin.kind === 'failing') return place.origin.code;
    const isSized = type !== 'string' && !spec.block;
    if (isSized && isStatic(place) && place.address + extent(place, spec.length) > place.end)
      return ErrorCode.outOfRange;
  }
  if (!form.declaration.predict) return 0;
  const facts = Object.fromEntries(Object.entries(operands).map(([name, operand]) => [name, known(operand)]));
  return form.declaration.predict(facts, context.project.input.layout);
}

/** Opens or closes a stretch of master control. Gives the bit that a new one writes. */
function trackMasterControl(
  context: BodyContext,
  form: Form,
  operands: InstructionCall['operands'],
): Place | undefined {
  const { structure } = form.declaration;
  if (structure !== 'master-control' && structure !== 'master-reset') return undefined;
  const { value, span } = operands.n;
  const nesting = value.kind === 'constant' ? value.value : -1;
  if (nesting < 0 || nesting >= NESTING_COUNT)
    return refuse(context, 'device-range', span, `The nesting levels are N0 to N${NESTING_COUNT - 1}.`);
  const open = context.body.masterControls;
  if (structure === 'master-control') {
    const blocked = context.body.reserve(1);
    open.push({ nesting, blocked, condition: context.body.surroundings });
    return blocked;
  }
  const closed = open.findIndex((control) => control.nesting >= nesting);
  if (closed >= 0) open.length = closed;
  return undefined;
}

function createCall(
  context: BodyContext,
  form: Form,
  operands: InstructionCall['operands'],
  written: Written,
): InstructionCall {
  const { body, project } = context;
  const { timing, edge, stateWords, release } = form.declaration;
  const remember = (part: string, bytes: number, kind: Stored['kind']): Place =>
    body.remember(foldName(`${form.name} ${written.operands.map(spell).join(' ')}:${part}`), bytes, kind);
  const call: InstructionCall = {
    form,
    span: written.span,
    operands,
    trigger: form.pulse || timing === 'rising' ? remember('trigger', 1, 'rising-edge') : undefined,
    edge: edge && remember('edge', 1, `${edge}-edge`),
    state: stateWords ? remember('state', 2 * stateWords, 'state') : undefined,
    blockedBy: body.blockedBy,
    blocks: trackMasterControl(context, form, operands),
    conditional: body.branchDepth > 0 || body.owner.kind !== 'program',
  };
  if (release && body.owner.kind === 'function') {
    refuse(
      context,
      'misplaced',
      written.span,
      `${written.name} runs on from scan to scan, so it needs a program or a function block.`,
    );
  }
  if (form.declaration.structure === 'end' && body.owner.kind !== 'program') {
    refuse(
      context,
      'misplaced',
      written.span,
      `${written.name} ends a program. Use RETURN to leave ${body.owner.name}.`,
    );
  }
  if (release) body.hold({ kind: 'instruction', call });
  const error = certainError(context, form, operands);
  if (error)
    project.diagnostics.warn(
      'will-fail',
      written.span,
      `${written.name} will raise error ${error} when it runs: ${errorMeaning(error)}.`,
    );
  project.calls.push(call);
  return call;
}

export function formsTaking(forms: readonly Form[], count: number): Form[] {
  return forms.filter((form) => Object.keys(form.declaration.operands).length === count);
}

function refuseCount(
  context: BodyContext,
  forms: readonly Form[],
  { name, language, operands, span }: Written,
): undefined {
  const usages = forms.map((form) => {
    const names = operandNames(form, language);
    return language === 'st' ? `${name}(${['EN', ...names].join(', ')})` : [name, ...names].join(' ');
  });
  const given = operands.length + (language === 'st' ? 1 : 0);
  return refuse(
    context,
    'operand-count',
    span,
    `${name} has ${given} operand(s) here. It is written ${[...new Set(usages)].join(', or ')}.`,
  );
}

const isMismatch = (bound: BoundOperand | Mismatch): bound is Mismatch => 'wanted' in bound;

/** Matches operands that are already checked. */
function bindInstruction(
  context: BodyContext,
  forms: readonly Form[],
  candidates: readonly Candidate[],
  written: Written,
): InstructionCall | undefined {
  const { layout } = context.project.input;
  let closest: { names: readonly string[]; bound: (BoundOperand | Mismatch)[]; faults: number } | undefined;
  for (const form of forms) {
    const names = operandNames(form, written.language);
    const specs = form.declaration.operands;
    const bound = names.map((name, position) => bindOperand(layout, candidates[position], specs[name]));
    const faults = bound.filter(isMismatch).length;
    if (faults === 0) {
      const operands = Object.fromEntries(
        Object.keys(specs).map((name) => [name, bound[names.indexOf(name)] as BoundOperand]),
      );
      return createCall(context, form, operands, written);
    }
    if (!closest || faults <= closest.faults) closest = { names, bound, faults };
  }
  for (const [position, bound] of closest?.bound.entries() ?? []) {
    if (!isMismatch(bound)) continue;
    const operand = written.operands[position];
    refuse(
      context,
      bound.code,
      operand.span,
      `${spell(operand)} cannot be ${closest?.names[position]} of ${written.name}, which must be ${bound.wanted}.`,
    );
  }
  return undefined;
}

export function checkInstruction(
  context: BodyContext,
  forms: readonly Form[],
  written: Written,
): InstructionCall | undefined {
  const { needs } = forms[0].declaration;
  if (needs) return refuseUnsupported(context, written.name, needs, written.span);
  const fitting = formsTaking(forms, written.operands.length);
  if (fitting.length === 0) return refuseCount(context, forms, written);
  const names = operandNames(fitting[0], written.language);
  const candidates = written.operands.map((operand, position) =>
    checkCandidate(context, operand, fitting[0].declaration.operands[names[position]].type === 'pointer'),
  );
  return allDefined(candidates) ? bindInstruction(context, fitting, candidates, written) : undefined;
}
