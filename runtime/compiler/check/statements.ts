import type { Span } from '../../diagnostics';
import { foldName, type CaseBranch, type Expression, type Statement as Parsed } from '../../language/syntax';
import { typeName } from '../../memory/data-types';
import { Shape } from '../../memory/location';
import type { Action, Statement, Value } from '../ir';
import { BOOL } from '../places';
import { accumulatorAs } from './accumulators';
import { checkAssignment, widenTarget } from './assignment';
import { checkBranches } from './branches';
import { checkCall } from './calls';
import { coerce, hasNoSign, isInteger } from './coercion';
import { constant } from './constants';
import { allDefined, refuse, type BodyContext } from './context';
import { checkAs, checkExpression, checkTarget } from './expressions';
import { probedBody, probedValue, spellBare } from './probes';
import { spell } from './source-text';

type Of<Kind> = Extract<Parsed, { kind: Kind }>;

interface Arm {
  readonly span: Span;
  readonly body: readonly Parsed[];
  readonly title: () => string;
}

function branchBody(context: BodyContext, heading: string, { span, body, title }: Arm): () => Statement[] {
  return () => {
    context.body.enter(foldName(heading));
    return probedBody(context, 'arm', span, title, () => checkStatements(context, body));
  };
}

function elseArm({ span, otherwise, elseWord }: Of<'if' | 'case'>, opening: () => string): Arm {
  const title = (): string => `the ${elseWord ? '' : 'unwritten '}ELSE of ${opening()}`;
  return { span: elseWord?.span ?? span, body: otherwise, title };
}

function spellValues({ values }: CaseBranch): string {
  return values.map(({ from, to }) => (to ? `${spell(from)}..${spell(to)}` : spell(from))).join(', ');
}

function headline([first]: readonly Parsed[]): string {
  if (first?.kind === 'assign') return `${spell(first.target)} ${spell(first.value)}`;
  return first?.kind === 'call' ? spell(first) : '';
}

function checkIf(context: BodyContext, statement: Of<'if'>): Action | undefined {
  const { branches } = statement;
  const conditions = branches.map(({ condition, body }) => {
    const first = context.body.owner.stored.length;
    const checked = checkAs(context, condition, BOOL);
    context.body.leadTo(first, () => foldName(headline(body)));
    return checked;
  });
  // A branch also depends on the conditions before its own.
  let heading = '';
  const titleOf = (at: number) => (): string => `${at === 0 ? 'IF' : 'ELSIF'} ${spellBare(branches[at].condition)}`;
  const bodies = branches.map(({ condition, body, span }, at) =>
    branchBody(context, (heading += ` ${spell(condition)}`), { span, body, title: titleOf(at) }),
  );
  const otherwise = elseArm(statement, branches.length > 0 ? titleOf(0) : () => 'IF');
  const checked = checkBranches(context, [...bodies, branchBody(context, `ELSE${heading}`, otherwise)]);
  return allDefined(conditions) ? { kind: 'choose', choice: { kind: 'if', conditions }, ...checked } : undefined;
}

function checkCaseValues(
  context: BodyContext,
  selector: Value,
  { values }: CaseBranch,
): { from: number; to: number }[] {
  const bound = (expression: Expression): number | undefined => {
    const written = checkExpression(context, expression);
    const value =
      written &&
      coerce(
        context,
        written,
        selector.type,
        expression.span,
        written.kind === 'constant' && !written.untyped && hasNoSign(selector),
      );
    if (!value || value.kind === 'constant') return value?.value;
    return refuse(context, 'type-mismatch', expression.span, 'The values of a CASE must be constants.');
  };
  return values.flatMap((range) => {
    const from = bound(range.from);
    const to = range.to ? bound(range.to) : from;
    if (from === undefined || to === undefined) return [];
    if (to < from) refuse(context, 'constant-range', range.from.span, `${from}..${to} holds no value.`);
    return [{ from, to }];
  });
}

function checkCase(context: BodyContext, statement: Of<'case'>): Action | undefined {
  const written = checkExpression(context, statement.selector);
  let selector = written && accumulatorAs(context.project.input.layout, written, 'value');
  if (selector && !isInteger(selector.type)) {
    selector = refuse(
      context,
      'type-mismatch',
      statement.selector.span,
      `CASE chooses by a whole number, not ${typeName(selector.type)}.`,
    );
  }
  const heading = spell(statement.selector);
  const opening = (): string => `CASE ${spellBare(statement.selector)}`;
  const bodies = statement.branches.map((arm) =>
    branchBody(context, `${heading} ${spell(arm.values[0].from)}`, {
      ...arm,
      title: () => `the arm ${spellValues(arm)} of ${opening()}`,
    }),
  );
  const otherwise = elseArm(statement, opening);
  const checked = checkBranches(context, [...bodies, branchBody(context, `ELSE ${heading}`, otherwise)]);
  if (!selector) return undefined;
  const values = statement.branches.map((branch) => checkCaseValues(context, selector, branch));
  return { kind: 'choose', choice: { kind: 'case', selector, values }, ...checked };
}

function checkLoopBody(context: BodyContext, loop: Of<'for' | 'while' | 'repeat'>): Statement[] {
  const title = (): string =>
    loop.kind === 'for'
      ? `FOR ${spell(loop.variable)}`
      : `${loop.kind === 'while' ? 'WHILE' : 'REPEAT ... UNTIL'} ${spellBare(loop.condition)}`;
  context.body.loopDepth++;
  const body = probedBody(context, 'loop', loop.span, title, () => checkStatements(context, loop.body));
  context.body.loopDepth--;
  return body;
}

function checkFor(context: BodyContext, statement: Of<'for'>): Action | undefined {
  let variable = checkTarget(context, statement.variable);
  if (variable && (!isInteger(variable.type) || variable.shape !== Shape.words)) {
    variable = refuse(
      context,
      'type-mismatch',
      statement.variable.span,
      'FOR counts in a word device or a label that holds a whole number.',
    );
  }
  const bound = (expression: Expression): Value | undefined =>
    variable ? checkAs(context, expression, variable.type) : checkExpression(context, expression);
  const [from, to] = [bound(statement.from), bound(statement.to)];
  const by = statement.by ? checkAs(context, statement.by, { kind: 'DINT' }) : constant('DINT', 1);
  if (statement.by && by?.kind === 'constant' && by.value === 0)
    refuse(context, 'constant-range', statement.by.span, 'A step of 0 would never end the loop.');
  const body = checkLoopBody(context, statement);
  return variable && from && to && by && { kind: 'for', variable, from, to, by, body };
}

function checkAction(context: BodyContext, statement: Parsed): Action | undefined {
  switch (statement.kind) {
    case 'assign': {
      context.body.enter(foldName(spell(statement.target)));
      const { blockedBy } = context.body;
      const [target, value] = [checkTarget(context, statement.target), checkExpression(context, statement.value)];
      if (!target || !value) return undefined;
      const place = widenTarget(context, target, value, statement.target.span);
      const assignment = checkAssignment(context, place, value, statement.value.span);
      if (!assignment) return undefined;
      const probed = probedValue(
        context,
        'assignment',
        statement.span,
        () => spell(statement.target),
        assignment.value,
      );
      return { kind: 'assign', blockedBy, target: assignment.target, value: probed };
    }
    case 'call': {
      context.body.enter(foldName(spell(statement)));
      context.body.weight++;
      const value = checkCall(context, statement, true);
      return value && { kind: 'evaluate', value };
    }
    case 'if':
      return checkIf(context, statement);
    case 'case':
      return checkCase(context, statement);
    case 'for':
      return checkFor(context, statement);
    case 'while':
    case 'repeat': {
      const condition = checkAs(context, statement.condition, BOOL);
      const body = checkLoopBody(context, statement);
      return condition && { kind: statement.kind, condition, body };
    }
    default:
      if (statement.kind === 'return' || context.body.loopDepth > 0) return { kind: statement.kind };
      return refuse(
        context,
        'misplaced',
        statement.span,
        `${statement.kind.toUpperCase()} belongs inside FOR, WHILE or REPEAT.`,
      );
  }
}

export function checkStatements(context: BodyContext, statements: readonly Parsed[]): Statement[] {
  const { body } = context;
  const { surroundings } = body;
  return statements.flatMap((statement) => {
    const before = body.weight++;
    const action = checkAction(context, statement);
    body.surroundings = surroundings;
    return action ? [{ span: statement.span, weight: body.weight - before, ...action }] : [];
  });
}
