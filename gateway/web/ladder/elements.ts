// One instruction as a contact, a coil or a box.
import { operandNames } from '../../../runtime/compiler/check/instructions';
import type { InstructionCall } from '../../../runtime/compiler/ir';
import type { Expression } from '../../../runtime/language/syntax';
import { jumpOf } from './jumps';
import type { Operands } from './operands';
import type { ElementPlan, Reading } from './plan';
import type { LadderElement } from './types';

const BIT_CONTACT = /^(?:LD|AND?|OR)([PF]?)(I?)$/;
const FILTER = /^(?:INV|(?:ME|EG)([PF]))$/;
const COMPARISON = /^(?:LD|AND|OR)(?:D|E|ED|\$)?([<=>]+)$/;
const EDGES: Partial<Record<string, LadderElement['edge']>> = { P: 'rising', F: 'falling' };

function symbolOf({
  form: { name, declaration },
}: InstructionCall): Pick<LadderElement, 'kind' | 'edge' | 'isNegated'> {
  if (!declaration.contact) return { kind: name === 'OUT' || name === 'OUTH' ? 'coil' : 'box' };
  const [isFilter, filterEdge] = FILTER.exec(name) ?? [];
  if (isFilter) return { kind: 'filter', edge: EDGES[filterEdge] };
  const [isBit, edge = '', negated] = BIT_CONTACT.exec(name) ?? [];
  return isBit ? { kind: 'contact', edge: EDGES[edge], isNegated: negated === 'I' || undefined } : { kind: 'test' };
}

function isString(reading: Reading): boolean {
  return reading !== null && ('constant' in reading ? typeof reading.constant === 'string' : reading.type === 'STRING');
}

export function elementOf(
  call: InstructionCall,
  written: readonly Expression[],
  id: number,
  operands: Operands,
): [LadderElement, ElementPlan] {
  const { form, span, blockedBy } = call;
  const bound = operandNames(form, 'list').map((name) => call.operands[name]);
  const symbol = symbolOf(call);
  const readings = bound.map((operand) => operands.reading(operand));
  const timerCoil = bound[0]?.accumulator?.coil;
  const isGated = !form.declaration.contact && form.declaration.timing !== 'always';
  return [
    {
      ...symbol,
      id,
      mnemonic: form.name,
      line: span.line,
      operands: bound.map((operand, at) => ({
        ...operands.describe(written[at], operand),
        isString: isString(readings[at]) || undefined,
      })),
    },
    {
      operands: readings,
      coil: symbol.kind !== 'coil' ? undefined : timerCoil ? operands.cell(timerCoil, span.line) : readings[0],
      blocked: isGated && blockedBy ? operands.cell(blockedBy, span.line) : undefined,
      relation: COMPARISON.exec(form.name)?.[1],
      isJump: jumpOf(call) !== undefined,
    },
  ];
}
