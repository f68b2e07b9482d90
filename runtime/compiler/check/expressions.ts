import type { Expression } from '../../language/syntax';
import type { DataType } from '../../memory/data-types';
import type { Place, Value } from '../ir';
import { load } from '../places';
import { checkCall } from './calls';
import { coerce, isInteger } from './coercion';
import { checkLiteral } from './constants';
import { allDefined, refuse, type Context } from './context';
import { asDeviceName, checkName } from './names';
import { checkBinary, checkUnary } from './operators';
import { selectElement, selectMember } from './selection';
import { spell } from './source-text';

type Of<Kind> = Extract<Expression, { kind: Kind }>;

function checkChain(context: Context, expression: Of<'binary'>): Value | undefined {
  const chain: Of<'binary'>[] = [];
  let first: Expression = expression;
  for (; first.kind === 'binary'; first = first.left) chain.push(first);
  let result = checkExpression(context, first);
  for (const { operator, right, span } of chain.reverse()) {
    const operand = checkExpression(context, right);
    result = result && operand && checkBinary(context, operator, result, operand, span);
  }
  return result;
}

function checkSelection(context: Context, expression: Of<'member' | 'index'>): Value | undefined {
  const device = asDeviceName(context, expression);
  if (device) return checkName(context, device);
  const { span } = expression;
  const owner = checkExpression(context, expression.object);
  const subscripts =
    expression.kind === 'index' ? expression.subscripts.map((subscript) => checkExpression(context, subscript)) : [];
  if (!owner || !allDefined(subscripts)) return undefined;
  if (owner.kind !== 'load')
    return refuse(context, 'type-mismatch', span, 'Only a label or a device has members, bits or elements.');
  const place =
    expression.kind === 'member'
      ? selectMember(context, owner.place, expression.member, span)
      : selectElement(context, owner.place, subscripts, span);
  return place && load(place);
}

/** Gives nothing after reporting an error. */
export function checkExpression(context: Context, expression: Expression): Value | undefined {
  const { body, project } = context;
  if (body) body.weight++;
  const value = checkByKind(context, expression);
  return value && body && project.input.observe ? project.input.observe(expression, value, body.owner) : value;
}

function checkByKind(context: Context, expression: Expression): Value | undefined {
  switch (expression.kind) {
    case 'name':
      return checkName(context, expression);
    case 'member':
    case 'index':
      return checkSelection(context, expression);
    case 'binary':
      return checkChain(context, expression);
    case 'unary': {
      const operand = checkExpression(context, expression.operand);
      return operand && checkUnary(context, expression.operator, operand, expression.span);
    }
    case 'call':
      return checkCall(context, expression);
    default:
      return checkLiteral(context, expression);
  }
}

export function checkAs(context: Context, expression: Expression, type: DataType): Value | undefined {
  const value = checkExpression(context, expression);
  return value && coerce(context, value, type, expression.span);
}

/** Something that can be written. */
export function checkTarget(context: Context, expression: Expression): Place | undefined {
  const value = checkExpression(context, expression);
  if (!value) return undefined;
  if (value.kind === 'load' && !value.place.readOnly) return value.place;
  return refuse(
    context,
    'read-only',
    expression.span,
    `${spell(expression)} cannot be written: it is a constant or an expression.`,
  );
}

export function checkConstantInteger(context: Context, expression: Expression): number | undefined {
  const value = checkExpression(context, expression);
  if (!value) return undefined;
  if (value.kind === 'constant' && isInteger(value.type)) return value.value;
  return refuse(context, 'type-mismatch', expression.span, 'A constant whole number is needed here.');
}
