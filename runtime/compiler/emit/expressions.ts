// Code that leaves a value on the stack. INT is kept sign-extended and WORD zero-extended, except where noted.
import { ErrorCode } from '../../instructions/error-codes';
import { checkedDivisor, checkedResult, checkedSource, singleOfWhole } from '../../instructions/support/float';
import type { BinaryOperator } from '../../language/syntax';
import { isScalar, sizeOf, type DataType } from '../../memory/data-types';
import { isFloat } from '../check/constants';
import type { Binary, Constant, Value } from '../ir';
import { choose, NOTHING, ValueType, when, type Code } from '../wasm/code';
import { f32, f64, i32, ONE, ZERO } from '../wasm/operations';
import { accessor, wrapped } from './access';
import { locate, type Located } from './addresses';
import type { Emitter } from './emitter';
import { FORMATS, power, type FloatKind } from './floats';
import { emitInstructionValue } from './instructions';
import { emitStatements } from './statements';
import { compareStrings } from './strings';

/** `rough` code has skipped a step that the next operation may not need: wrapping to 16 bits, or a float's check. */
interface Unfinished {
  readonly code: Code;
  readonly rough?: boolean;
}

export const COMPARISONS = { '=': 'eq', '<>': 'ne', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' } as const;
export const UNSIGNED = { eq: 'eq', ne: 'ne', lt: 'ltU', le: 'leU', gt: 'gtU', ge: 'geU' } as const;
const WRAPPING = { '+': 'add', '-': 'sub', '*': 'mul', AND: 'and', OR: 'or', XOR: 'xor' } as const;

const isAmong = <Table extends object>(
  table: Table,
  operator: BinaryOperator,
): operator is BinaryOperator & keyof Table => operator in table;
export const isUnsigned = ({ kind }: DataType): boolean => kind === 'WORD' || kind === 'DWORD';

export function emitConstant({ type, value }: Constant): Code {
  return isFloat(type.kind) ? FORMATS[type.kind].operations.const(value) : i32.const(value);
}

function finish(emitter: Emitter, type: DataType, { code, rough }: Unfinished): Code {
  if (!rough) return code;
  if (isFloat(type.kind)) return checkedResult(FORMATS[type.kind], emitter, code);
  return wrapped(type, code);
}

/** An operand of float arithmetic. A plain copy is not checked, as EMOV does not check it. */
function floatOperand(emitter: Emitter, kind: FloatKind, value: Value): Unfinished {
  const unfinished = emitUnfinished(emitter, value);
  return value.kind === 'load' || value.kind === 'after' || value.kind === 'intrinsic'
    ? { code: checkedSource(FORMATS[kind], emitter, unfinished.code) }
    : unfinished;
}

/** A number that is about to be computed with, so a float has been checked. */
export function emitOperand(emitter: Emitter, value: Value): Code {
  const { type } = value;
  return finish(
    emitter,
    type,
    isFloat(type.kind) ? floatOperand(emitter, type.kind, value) : emitUnfinished(emitter, value),
  );
}

/** Takes the dividend from the stack. */
function divide(emitter: Emitter, { operator, right, type }: Binary): Code {
  const operation = i32[`${operator === 'MOD' ? 'rem' : 'div'}${isUnsigned(type) ? 'U' : ''}`];
  if (right.kind === 'constant' && right.value !== 0 && right.value !== -1)
    return operation(NOTHING, emitConstant(right));
  const [dividend, divisor] = [emitter.temporary(), emitter.temporary()];
  const result = operation(dividend.get, divisor.get);
  // The least DINT over -1 wraps on the CPU, and would trap here.
  const canTrap = operator === '/' && !isUnsigned(type) && sizeOf(type) === 4;
  return [
    dividend.set(NOTHING),
    when(i32.eqz(divisor.tee(emitValue(emitter, right))), emitter.fail(ErrorCode.badValue)),
    canTrap ? choose(ValueType.i32, i32.eq(divisor.get, i32.const(-1)), i32.sub(ZERO, dividend.get), result) : result,
  ];
}

/** One more operation on the value that is on the stack. */
function continueChain(emitter: Emitter, node: Binary, rough: boolean | undefined): Unfinished {
  const { operator, right } = node;
  const { type } = node.left;
  const left = (): Code => finish(emitter, type, { code: NOTHING, rough });
  if (isAmong(COMPARISONS, operator)) {
    const name = COMPARISONS[operator];
    const compare = isFloat(type.kind)
      ? FORMATS[type.kind].operations[name]
      : i32[isUnsigned(type) ? UNSIGNED[name] : name];
    return { code: compare(left(), emitOperand(emitter, right)) };
  }
  if (!isFloat(type.kind)) {
    if (!isAmong(WRAPPING, operator)) return { code: [left(), divide(emitter, node)], rough: true };
    return { code: i32[WRAPPING[operator]](NOTHING, emitUnfinished(emitter, right).code), rough: true };
  }
  const { kind } = type;
  const float = FORMATS[kind].operations;
  if (operator === '**') return { code: [left(), power(emitter, kind, emitOperand(emitter, right))], rough: true };
  if (operator === '/') {
    const divisor = emitOperand(emitter, right);
    return {
      code: float.div(
        NOTHING,
        right.kind === 'constant' && right.value !== 0 ? divisor : checkedDivisor(FORMATS[kind], emitter, divisor),
      ),
      rough: true,
    };
  }
  // An overflow stays infinite or becomes NaN through these, so one check at the end finds it.
  return {
    code: float[WRAPPING[operator as '+' | '-' | '*']](NOTHING, floatOperand(emitter, kind, right).code),
    rough: true,
  };
}

function emitChain(emitter: Emitter, value: Binary): Unfinished {
  const chain: Binary[] = [];
  let first: Value = value;
  for (; first.kind === 'binary' && isScalar(first.left.type); first = first.left) chain.push(first);
  const start = isFloat(first.type.kind)
    ? floatOperand(emitter, first.type.kind, first)
    : emitUnfinished(emitter, first);
  const code = [start.code];
  let { rough } = start;
  for (const node of chain.reverse()) {
    code.push(
      emitter.locals.scoped(() => {
        const step = continueChain(emitter, node, rough);
        rough = step.rough;
        return step.code;
      }),
    );
  }
  return { code, rough };
}

function emitStringComparison(emitter: Emitter, { operator, left, right }: Binary): Code {
  const [a, b] = [locateValue(emitter, left), locateValue(emitter, right)];
  return [
    a.setup,
    b.setup,
    i32[COMPARISONS[operator as keyof typeof COMPARISONS]](compareStrings(emitter, a, b), ZERO),
  ];
}

function emitConversion(emitter: Emitter, type: DataType, operand: Value): Unfinished {
  const code = emitOperand(emitter, operand);
  if (!isFloat(type.kind)) return { code, rough: sizeOf(type) === sizeOf(operand.type) };
  if (operand.type.kind === 'REAL') return { code: f64.fromF32(code) };
  const from = isUnsigned(operand.type) ? 'fromI32U' : 'fromI32';
  if (type.kind === 'LREAL') return { code: f64[from](code) };
  return { code: sizeOf(operand.type) === 4 ? singleOfWhole(f64[from](code)) : f32[from](code) };
}

function emitUnfinished(emitter: Emitter, value: Value): Unfinished {
  switch (value.kind) {
    case 'constant':
      return { code: emitConstant(value) };
    case 'load': {
      const located = locate(emitter, value.place);
      return { code: [located.setup, accessor(emitter, located).get()] };
    }
    case 'binary':
      return isScalar(value.left.type) ? emitChain(emitter, value) : { code: emitStringComparison(emitter, value) };
    case 'unary': {
      const { kind } = value.type;
      if (isFloat(kind))
        return {
          code: FORMATS[kind].operations.sub(FORMATS[kind].operations.const(0), emitOperand(emitter, value.operand)),
        };
      const { code } = emitUnfinished(emitter, value.operand);
      return {
        code: value.operator === '-' ? i32.sub(ZERO, code) : i32.xor(code, kind === 'BOOL' ? ONE : i32.const(-1)),
        rough: true,
      };
    }
    case 'convert':
      return emitConversion(emitter, value.type, value.operand);
    case 'intrinsic':
      return { code: emitter.locals.scoped(() => value.emit(emitter)) };
    case 'instruction':
      return { code: emitInstructionValue(emitter, value.call, value.enable) };
    case 'after':
      return { code: [emitStatements(emitter, value.statements, 'inline'), emitValue(emitter, value.value)] };
  }
}

export function emitValue(emitter: Emitter, value: Value): Code {
  return finish(emitter, value.type, emitUnfinished(emitter, value));
}

/** For a store, which drops the high bits by itself. */
export function emitStored(emitter: Emitter, value: Value): Code {
  return isFloat(value.type.kind) ? emitValue(emitter, value) : emitUnfinished(emitter, value).code;
}

/** A value that lies in memory: any string, array or structure, and a plain label or device. */
export function locateValue(emitter: Emitter, value: Value, bytes?: number): Located {
  if (value.kind === 'load') return locate(emitter, value.place, bytes);
  if (value.kind !== 'after') throw new Error(`A value of kind ${value.kind} has no address.`);
  const before = emitStatements(emitter, value.statements, 'inline');
  const located = locateValue(emitter, value.value, bytes);
  return { ...located, setup: [before, located.setup] };
}
