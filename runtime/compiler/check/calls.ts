// What a call in Structured Text means: an instance, the user's function, an instruction or a standard function.
import { LIST_FORMS, ST_FORMS, type Form } from '../../instructions/catalog';
import { foldName, type Argument, type Call } from '../../language/syntax';
import type { Value } from '../ir';
import { STANDARD_BLOCKS } from '../library/blocks';
import { standardFunction, type FunctionForm } from '../library/functions';
import { BOOL } from '../places';
import { refuse, type BodyContext, type Context } from './context';
import { checkAs, checkExpression } from './expressions';
import { checkInstruction, formsTaking } from './instructions';
import { checkBlockCall, checkFunctionCall } from './invocations';
import { checkStandardCall, takesCount } from './standard-calls';
import { refuseUnknownInstruction } from './unknown-instruction';
import { probedValue } from './probes';
import { spell } from './source-text';

/** `MOV(EN := X0, s := 1, d := D0)` in the order of `MOV(X0, 1, D0)`. */
function inDeclaredOrder(
  context: Context,
  name: string,
  forms: readonly Form[],
  args: readonly Argument[],
): readonly Argument[] | undefined {
  const named = args.find((argument) => argument.name !== undefined);
  if (!named) return args;
  const orders = forms.map((form) => ['EN', ...Object.keys(form.declaration.operands)]);
  for (const order of orders.filter(({ length }) => length === args.length)) {
    const ordered = order.map((operand, position) =>
      args[position].name === undefined
        ? args[position]
        : args.find((argument) => foldName(argument.name ?? '') === foldName(operand)),
    );
    if (!ordered.includes(undefined)) return ordered as Argument[];
  }
  return refuse(context, 'unknown-member', named.span, `The operands of ${name} are ${orders[0].join(', ')}.`);
}

function checkInstructionCall(
  context: BodyContext,
  name: string,
  forms: readonly Form[],
  { callee, args, span }: Call,
  checkedCondition?: Value,
): Value | undefined {
  const ordered = inDeclaredOrder(context, name, forms, args);
  if (!ordered) return undefined;
  const [condition, ...operands] = ordered.map(({ value }) => value);
  if (!condition)
    return refuse(context, 'operand-count', span, `${name} takes its executing condition first, as in ${name}(TRUE).`);
  const enable = checkedCondition ?? checkAs(context, condition, BOOL);
  const { body } = context;
  const { surroundings } = body;
  body.enter(foldName(spell(condition)));
  const call = checkInstruction(context, forms, { name, language: 'st', operands, span });
  body.surroundings = surroundings;
  if (!enable || !call) return undefined;
  // What a contact takes is the result so far, which the instruction at the end of the chain will show.
  const subject = (): string => spell({ kind: 'call', callee, args, span });
  const probed = call.form.declaration.contact ? enable : probedValue(context, 'condition', span, subject, enable);
  return { kind: 'instruction', type: BOOL, enable: probed, call };
}

/** `MAX(X0, D0, 4, D10)` is the instruction, and `MAX(a, b, c, d)` the standard function. */
function checkEither(
  context: BodyContext,
  name: string,
  forms: readonly Form[],
  standard: FunctionForm,
  call: Call,
  isStatement: boolean,
): Value | undefined {
  const { args } = call;
  const suitsInstruction = formsTaking(forms, args.length - 1).length > 0;
  const suitsFunction = takesCount(standard, args.length);
  if (
    suitsInstruction !== suitsFunction
      ? suitsInstruction
      : isStatement || args.some((argument) => foldName(argument.name ?? '') === 'EN')
  )
    return checkInstructionCall(context, name, forms, call);
  if (!suitsInstruction || args[0].name !== undefined) return checkStandardCall(context, name, standard, call);
  const first = checkExpression(context, args[0].value);
  if (!first) return undefined;
  return first.type.kind === 'BOOL'
    ? checkInstructionCall(context, name, forms, call, first)
    : checkStandardCall(context, name, standard, call, first);
}

export function checkCall(outer: Context, call: Call, isStatement = false): Value | undefined {
  const { callee } = call;
  const text = callee.kind === 'name' ? callee.text : '';
  const { functions } = outer.project;
  const standard = functions.has(text) ? undefined : standardFunction(text);
  if (!outer.body) {
    if (standard && !standard.enabled) return checkStandardCall(outer, text, standard, call);
    return refuse(
      outer,
      'invalid-declaration',
      call.span,
      'A declaration can use only constants and standard functions.',
    );
  }
  const context = outer as BodyContext;
  // A list's spelling, such as S.RTREAD, reads as a member of a label.
  if (callee.kind === 'member' && !context.scope.has(spell(callee.object)) && LIST_FORMS.has(foldName(spell(callee))))
    return refuseUnknownInstruction(context, spell(callee), 'st', callee.span);
  if (callee.kind !== 'name') return checkBlockCall(context, call);
  if (functions.has(text)) return checkFunctionCall(context, functions.get(text), call);
  const forms = ST_FORMS.get(foldName(text));
  const entry = context.scope.get(text);
  if (entry?.kind !== 'value' || entry.value.type.kind !== 'STRUCT') {
    if (forms && standard) return checkEither(context, text, forms, standard, call, isStatement);
    if (forms) return checkInstructionCall(context, text, forms, call);
    if (standard) return checkStandardCall(context, text, standard, call);
  }
  if (context.scope.has(text)) return checkBlockCall(context, call);
  if (context.project.types.has(text) || STANDARD_BLOCKS.has(foldName(text))) {
    return refuse(
      context,
      'misplaced',
      callee.span,
      `${text} is a type. Declare a label of that type, and call the label.`,
    );
  }
  return refuseUnknownInstruction(context, text, 'st', callee.span);
}
