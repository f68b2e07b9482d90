// Works out the power in a rung from values at END, in a logic of three levels: off, on and unknown.
import { RELATIONS } from '../../../runtime/instructions/basic/relations';
import type { Circuit, ElementPlan, Reading, RungPlan } from './plan';
import type { Doubt, ElementState, LadderElement, Level, Net, RungState } from './types';

export interface Observed {
  value(reading: Reading): number | string | null;
  /** Gives the value in a form that orders as the CPU's comparisons do. */
  comparable(reading: Reading): number | Uint8Array | null;
  forced(reading: Reading): Level;
}

const and = (left: Level, right: Level): Level => (left === 0 || right === 0 ? 0 : left && right);
const not = (level: Level): Level => (level === null ? null : level === 1 ? 0 : 1);
const or = (left: Level, right: Level): Level => not(and(not(left), not(right)));

function bit(observed: Observed, reading: Reading): Level {
  const value = observed.value(reading);
  return value === null ? null : value === 0 ? 0 : 1;
}

/** An edge lasts one scan. All that END tells is that a signal which is off has not just risen, and the reverse. */
function edgeOf(edge: LadderElement['edge'], level: Level): Level {
  return edge === undefined ? level : and(edge === 'rising' ? level : not(level), null);
}

function compare({ relation: symbol, operands }: ElementPlan, observed: Observed): Level {
  const relation = RELATIONS.find((each) => each.symbol === symbol);
  const [left, right] = operands.map((operand) => observed.comparable(operand));
  if (!relation || left === null || right === null) return null;
  const isNumeric = typeof left === 'number' || typeof right === 'number';
  return (isNumeric ? relation.holds(Number(left), Number(right)) : relation.holds(Buffer.compare(left, right), 0))
    ? 1
    : 0;
}

function flowIn({ net, elements: plans }: Circuit, observed: Observed): RungState {
  const gateOf = ({ blocked }: ElementPlan): Level => (blocked === undefined ? 1 : not(bit(observed, blocked)));
  const elements: ElementState[] = [];
  const rail = plans.length === 0 ? null : gateOf(plans[firstOutput(net).id]);
  let hasJumped = false;

  /** `feed` is the power at the start of the block, and `result` what the block has come to. Gives its new result. */
  function follow(part: Net, feed: Level, result: Level): Level {
    if (!('parts' in part)) return pass(part, feed, result);
    if (part.kind === 'series') return part.parts.reduce<Level>((soFar, each) => follow(each, feed, soFar), result);
    if (part.kind === 'parallel')
      return and(
        result,
        part.parts.reduce<Level>((any, each) => or(any, follow(each, and(feed, result), 1)), 0),
      );
    for (const each of part.parts) follow(each, feed, result);
    return result;
  }

  function pass({ kind, id, edge, isNegated }: LadderElement, feed: Level, result: Level): Level {
    const plan = plans[id];
    const note = (power: Level, on: Level): void => {
      const forced = plan.operands.map((operand) => observed.forced(operand));
      const values = plan.operands.map((operand) => observed.value(operand));
      elements[id] = { power, on, values, forced: forced.some((level) => level !== null) ? forced : undefined };
    };
    if (kind === 'coil' || kind === 'box') {
      const power = hasJumped ? null : and(result, gateOf(plan));
      hasJumped ||= plan.isJump === true && power !== 0;
      note(power, bit(observed, plan.coil ?? null));
      return result;
    }
    if (kind === 'filter') {
      const next = edge ? edgeOf(edge, result) : not(result);
      note(and(feed, next), next);
      return next;
    }
    const level = kind === 'test' ? compare(plan, observed) : edgeOf(edge, bit(observed, plan.operands[0]));
    const on = isNegated ? not(level) : level;
    note(and(feed, and(result, on)), on);
    return and(result, on);
  }

  follow(net, rail, 1);
  return { rail, elements };
}

function firstOutput(net: Net): LadderElement {
  return 'parts' in net ? firstOutput(net.parts[net.kind === 'fork' ? 0 : net.parts.length - 1]) : net;
}

function mayJump(guard: Circuit, observed: Observed): boolean {
  const { elements } = flowIn(guard, observed);
  return elements.length === 0 || elements.some(({ power }, id) => guard.elements[id].isJump && power !== 0);
}

/** With a doubt, contacts and coils still show their devices, but no wire claims to know its power. */
export function stateOf(plan: RungPlan, observed: Observed, programDoubt?: Doubt): RungState {
  const state = flowIn(plan, observed);
  const doubt =
    programDoubt ?? plan.doubt ?? (plan.guards.some((guard) => mayJump(guard, observed)) ? 'jumped' : undefined);
  return doubt ? { rail: null, doubt, elements: state.elements.map((each) => ({ ...each, power: null })) } : state;
}
