// Calls of the standard functions.
import { foldName, type Argument, type Call } from '../../language/syntax';
import { emitEnabled } from '../emit/assignments';
import type { Value } from '../ir';
import { deviceAs, type CallSite } from '../library/definition';
import type { FunctionForm } from '../library/functions';
import { BOOL } from '../places';
import { checkAssignment } from './assignment';
import { coerce } from './coercion';
import { allDefined, refuse, type Context } from './context';
import { checkExpression, checkTarget } from './expressions';
import { probedValue } from './probes';

const FEWEST_INPUTS = 2;
const MOST_INPUTS = 28;
const NUMBERED_INPUT = /^(?:IN|S)(\d*)$/;

function parameterNames({ parameters, enabled }: FunctionForm): string[] {
  return enabled ? ['EN', ...parameters, 'D|OUT'] : [...parameters];
}

export function takesCount(form: FunctionForm, count: number): boolean {
  const more = count - parameterNames(form).length;
  return form.extensible ? more >= FEWEST_INPUTS && more <= MOST_INPUTS : more === 0;
}

/** The names of each parameter of a call with this many arguments. */
function signature(form: FunctionForm, count: number): string[][] {
  const names = parameterNames(form).map((parameter) => parameter.split('|'));
  const inputs = Array.from({ length: count - names.length }, (_, at) => [`IN${at + 1}`]);
  return names.toSpliced(names.length - Number(form.enabled), 0, ...inputs);
}

function usage(name: string, form: FunctionForm): string {
  const names = signature(form, parameterNames(form).length + (form.extensible ? FEWEST_INPUTS : 0));
  const more = form.extensible ? `, with up to ${MOST_INPUTS} inputs` : '';
  return `It is written ${name}(${names.map(([first]) => first).join(', ')})${more}.`;
}

function inDeclaredOrder(site: CallSite, form: FunctionForm, args: readonly Argument[]): Argument[] | undefined {
  const parameters = signature(form, args.length);
  const ordered = args.map((argument) => (argument.name === undefined ? argument : undefined));
  const numbered: [number, Argument][] = [];
  for (const argument of args) {
    if (argument.name === undefined) continue;
    const name = foldName(argument.name).replace(/^_/, '');
    const input = form.extensible && NUMBERED_INPUT.exec(name);
    const position = parameters.findIndex((names) => names.includes(name));
    if (input) numbered.push([Number(input[1]), argument]);
    else if (position >= 0 && !ordered[position]) ordered[position] = argument;
    else
      return refuse(
        site,
        'unknown-member',
        argument.span,
        `${argument.name} has no place here. ${usage(site.name, form)}`,
      );
  }
  // Inputs may count from 0 or from 1, and GX Works2 calls them all _IN.
  numbered.sort(([a], [b]) => a - b);
  const whole = ordered.map(
    (argument, at) => argument ?? (/^IN\d/.test(parameters[at][0]) ? numbered.shift()?.[1] : undefined),
  );
  return allDefined(whole)
    ? [...whole]
    : refuse(site, 'operand-count', site.span, `${site.name} lacks an argument. ${usage(site.name, form)}`);
}

function checkEnabled(
  site: CallSite,
  form: FunctionForm,
  [en, ...inputs]: readonly Value[],
  last: Argument,
): Value | undefined {
  const given = coerce(site, en, BOOL, site.span);
  const [value, place] = [form.build(site, inputs), checkTarget(site, last.value)];
  if (!given || !value || !place) return undefined;
  const { body, span, name } = site;
  const enable = body ? probedValue({ ...site, body }, 'condition', span, () => name, given) : given;
  const isBare = value.kind === 'constant' && value.untyped && value.type.kind !== 'REAL';
  const assignment = checkAssignment(site, isBare ? place : deviceAs(place, value.type), value, last.span);
  const blockedBy = body?.blockedBy;
  return (
    assignment && {
      kind: 'intrinsic',
      type: BOOL,
      operands: [enable, assignment.value],
      writes: assignment.target,
      emit: (emitter) => emitEnabled(emitter, { span, what: foldName(name) }, enable, assignment, blockedBy),
    }
  );
}

/** `first` is the first argument, if that has been checked already. */
export function checkStandardCall(
  context: Context,
  name: string,
  form: FunctionForm,
  { args, span }: Call,
  first?: Value,
): Value | undefined {
  const site = { ...context, name, span };
  if (!takesCount(form, args.length))
    return refuse(site, 'operand-count', span, `${name} has ${args.length} argument(s) here. ${usage(name, form)}`);
  const ordered = inDeclaredOrder(site, form, args);
  if (!ordered) return undefined;
  const destination = form.enabled ? ordered.pop() : undefined;
  const values = ordered.map((argument) => (argument === args[0] && first) || checkExpression(context, argument.value));
  if (!allDefined(values)) return undefined;
  return destination ? checkEnabled(site, form, values, destination) : form.build(site, values);
}
