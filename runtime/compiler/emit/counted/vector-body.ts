// Translates the body of a loop into vector code. It may hold assignments and IFs on whole numbers that cannot fail.
import { sizeOf, type DataType } from '../../../memory/data-types';
import { isFloat } from '../../check/constants';
import type { Assignment, Binary, Intrinsic, Place, Statement, Value } from '../../ir';
import { load } from '../../places';
import { ValueType, type Code, type Local } from '../../wasm/code';
import { i32, ZERO } from '../../wasm/operations';
import { i16x8, i32x4, i8x16, v128 } from '../../wasm/vectors';
import { accessor } from '../access';
import { locate } from '../addresses';
import type { Emitter } from '../emitter';
import { emitValue } from '../expressions';
import { variableKey } from '../loop-locals';
import { converted, type LoopFacts } from './facts';
import {
  blend,
  everyLane,
  firstLane,
  isWide,
  keepsSign,
  loadLanes,
  maskFor,
  operation,
  operationsOf,
  quotients,
  resize,
  splat,
  storeLanes,
  VECTOR_BYTES,
  type Lanes,
  type Operator,
} from './lanes';
import { extremeOf, reductionOf, type Reduction, type Term } from './reductions';
import { Streams } from './streams';

/** Thrown at the first thing that must stay scalar. */
export class Unfit extends Error {}

function unfit(): never {
  throw new Unfit();
}

interface Total {
  readonly operator: Reduction['operator'];
  /** Each lane gathers its own share of the turns. */
  readonly shares: Local;
  /** Stands in for a turn that has nothing to add. Absent where zeros do. */
  readonly neutral?: Code;
}

export class VectorBody {
  readonly streams: Streams;
  /** Code for before the first eight turns, for each eight, and for after the last. */
  readonly before: Code[];
  readonly turns: Code[] = [];
  readonly after: Code[] = [];
  /** Whether the body has variables that each turn sets before it reads them. */
  hasTemporaries = false;
  counters?: readonly Local[];
  private readonly temporaries = new Map<string | undefined, Lanes>();
  private readonly totals = new Map<string | undefined, Total>();
  /** What streams are known to hold, since the last store. */
  private readonly loaded = new Map<Local, Lanes>();

  constructor(
    private readonly emitter: Emitter,
    private readonly facts: LoopFacts,
  ) {
    this.streams = new Streams(emitter, facts);
    this.before = this.streams.setup;
  }

  /** `mask` marks the turns that reach the statements, unless all do. */
  statements(statements: readonly Statement[], mask?: Code): void {
    for (const statement of statements) {
      if (statement.kind === 'assign' && statement.blockedBy) unfit();
      const reduction = reductionOf(statement, mask !== undefined);
      if (reduction && !this.temporaries.has(variableKey(reduction.variable))) this.reduce(reduction, mask);
      else if (statement.kind === 'assign') this.assign(statement, mask);
      else if (statement.kind === 'choose') this.choose(statement, mask);
      else unfit();
    }
  }

  private choose({ choice, branches }: Extract<Statement, { kind: 'choose' }>, mask?: Code): void {
    if (choice.kind !== 'if') unfit();
    let untaken = mask;
    for (const [at, condition] of choice.conditions.entries()) {
      const [holds] = this.value(condition);
      this.statements(branches[at].body, untaken ? this.keep(v128.and(untaken, holds)) : holds);
      untaken = this.keep(untaken ? v128.andNot(untaken, holds) : v128.not(holds));
    }
    this.statements(branches[choice.conditions.length].body, untaken);
  }

  private assign({ target, value }: Assignment, mask?: Code): void {
    const { type } = target;
    let lanes = this.value(value);
    if (mask) lanes = this.keepAll(blend(type, mask, lanes, this.value(load(target))));
    if (target.subscripts.length === 0) {
      if (!this.isOwn(target) || this.totals.has(variableKey(target))) unfit();
      this.temporaries.set(variableKey(target), lanes);
      this.hasTemporaries = true;
      return;
    }
    const address = this.streams.use(target, true) ?? unfit();
    this.turns.push(storeLanes(type, address.get, lanes));
    this.loaded.clear();
    this.loaded.set(address, lanes);
  }

  private hold(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind !== 'assign') unfit();
      this.temporaries.set(variableKey(statement.target), this.value(statement.value));
    }
  }

  private isOwn(variable: Place): boolean {
    return this.facts.isUnshared(variable) && this.facts.isInRange(variable);
  }

  private reduce(reduction: Reduction, mask?: Code): void {
    const { variable, operator, terms, held = [] } = reduction;
    const total = this.totals.get(variableKey(variable)) ?? this.startTotal(reduction);
    if (total.operator !== operator) unfit();
    this.hold(held);
    for (const term of terms) {
      const combine = operation(term.isSubtracted ? '-' : operator, variable.type) ?? unfit();
      for (const part of this.contribution(term, total, mask))
        this.turns.push(total.shares.set(combine(total.shares.get, part)));
    }
  }

  private contribution({ value }: Term, { operator, neutral }: Total, mask?: Code): Lanes {
    const masked = (source: Value): Lanes => {
      const lanes = this.value(source);
      if (!mask) return lanes;
      if (neutral) return blend(source.type, mask, lanes, [neutral, neutral]);
      return maskFor(source.type, mask).map((part, half) => v128.and(part, lanes[half]));
    };
    const source = converted(value);
    if (operator !== '+' || !source || sizeOf(source.type) !== 2 || !isWide(value.type)) return masked(value);
    // One step both widens the words and adds them in pairs.
    const [words] = masked(source);
    if (!keepsSign(source.type, value.type)) return [i32x4.addPairsU(words)];
    return [i32x4.dot(words, this.keep(i16x8.splat(i32.const(1)), this.before))];
  }

  private startTotal({ variable, operator }: Reduction): Total {
    if (!this.isOwn(variable)) unfit();
    const { emitter } = this;
    const { type } = variable;
    const scalar = accessor(emitter, locate(emitter, variable));
    const start = this.keep(splat(type, scalar.get()), this.before);
    const isCumulative = operator === '+' || operator === 'XOR';
    const total = { operator, shares: emitter.temporary(ValueType.v128), neutral: isCumulative ? undefined : start };
    const { shares } = total;
    const combine = operation(operator, type) ?? unfit();
    this.before.push(shares.set(total.neutral ?? i32x4.splat(ZERO)));
    for (let bytes = VECTOR_BYTES / 2; bytes >= (isWide(type) ? 4 : 2); bytes /= 2) {
      const rotation = Array.from({ length: VECTOR_BYTES }, (_, at) => (at + bytes) % VECTOR_BYTES);
      this.after.push(shares.set(combine(shares.get, i8x16.shuffle(shares.get, shares.get, rotation))));
    }
    this.after.push(scalar.set(firstLane(type, combine(shares.get, start))));
    this.totals.set(variableKey(variable), total);
    return total;
  }

  private value(value: Value): Lanes {
    const { facts, emitter } = this;
    const { type } = value;
    if (type.kind === 'LREAL') unfit();
    if (facts.isInvariant(value))
      return everyLane(type, this.keep(splat(type, emitValue(emitter, value)), this.before));
    const source = converted(value);
    if (source) return this.keepAll(resize(source.type, type, this.value(source)));
    switch (value.kind) {
      case 'load':
        return facts.isCounter(value) ? this.counter(type) : this.load(value.place);
      case 'binary':
        return this.keepAll(this.binary(value));
      case 'unary':
        if (isFloat(type.kind)) unfit();
        return this.keepAll(this.value(value.operand).map(value.operator === '-' ? operationsOf(type).neg : v128.not));
      case 'intrinsic':
        return this.keepAll(this.intrinsic(value));
      case 'after':
        this.hold(value.statements);
        return this.value(value.value);
      default:
        return unfit();
    }
  }

  private counter(type: DataType): Lanes {
    this.counters ??= everyLane(type, ZERO).map(() => this.emitter.temporary(ValueType.v128));
    return this.counters.map((local) => local.get);
  }

  private load(place: Place): Lanes {
    if (place.subscripts.length === 0)
      return (variableKey(place) && this.temporaries.get(variableKey(place))) || unfit();
    const address = this.streams.use(place, false) ?? unfit();
    const lanes = this.loaded.get(address) ?? this.keepAll(loadLanes(place.type, address.get));
    this.loaded.set(address, lanes);
    return lanes;
  }

  private binary({ operator, left, right, type }: Binary): Lanes {
    if (operator === '/' || operator === 'MOD') {
      if (type.kind !== 'INT' || right.kind !== 'constant' || right.value === 0) unfit();
      const [dividends] = this.value(left);
      const whole = quotients(dividends, right.value);
      return [operator === '/' ? whole : i16x8.sub(dividends, i16x8.mul(whole, this.value(right)[0]))];
    }
    const lanes = this.apply(operator, left, right);
    return type.kind === 'BOOL' && lanes.length > 1 ? [i16x8.narrow(lanes[0], lanes[1])] : lanes;
  }

  private apply(operator: Operator, left: Value, right: Value): Lanes {
    if (isFloat(left.type.kind)) unfit();
    const combine = operation(operator, left.type) ?? unfit();
    const [a, b] = [this.value(left), this.value(right)];
    return a.map((vector, half) => combine(vector, b[half]));
  }

  private intrinsic({ meaning, operands: [first, otherwise, then], type }: Intrinsic): Lanes {
    if (meaning === 'abs') return this.value(first).map(operationsOf(type).abs);
    if (meaning !== 'pick') unfit();
    const extreme = extremeOf(first, then, otherwise);
    if (extreme) return this.apply(extreme, then, otherwise);
    return blend(type, this.value(first)[0], this.value(then), this.value(otherwise));
  }

  private keep(vector: Code, code = this.turns): Code {
    const local = this.emitter.temporary(ValueType.v128);
    code.push(local.set(vector));
    return local.get;
  }

  private keepAll(lanes: Lanes): Lanes {
    return lanes.map((vector) => this.keep(vector));
  }
}
