import type { Span } from '../../diagnostics';
import { isScalar, sizeOf } from '../../memory/data-types';
import type { Assignment, Place, Value } from '../ir';
import { extent } from '../places';
import { choose, ValueType, type Code } from '../wasm/code';
import { i32, ONE, ZERO } from '../wasm/operations';
import { accessor, copyBytes, valueTypeOf } from './access';
import { locate, noteBufferWrite, refreshDirect, type Located } from './addresses';
import type { Emitter } from './emitter';
import { emitStored, emitValue, locateValue } from './expressions';
import { blocked } from './instructions';
import { copyString } from './strings';

export interface Halves {
  readonly evaluate: Code;
  readonly store: () => Code;
  /** A scalar's value, once it is evaluated. */
  readonly result?: Code;
}

/** The two halves of an assignment. Other code may run between them, if it is also built between them. */
export function splitAssignment(emitter: Emitter, { target, value }: Assignment): Halves {
  const storing = (write: (to: Located) => Code) => (): Code => {
    const to = locate(emitter, target);
    const bytes = i32.const(extent(target));
    return [to.setup, write(to), refreshDirect(emitter, to, 'DY', bytes), noteBufferWrite(emitter, to, bytes)];
  };
  if (isScalar(value.type)) {
    const result = emitter.temporary(valueTypeOf(value.type));
    return {
      evaluate: result.set(emitStored(emitter, value)),
      result: result.get,
      store: storing((to) => accessor(emitter, to).set(result.get)),
    };
  }
  const from = locateValue(emitter, value);
  const copy = (to: Located): Code =>
    value.type.kind === 'STRING' ? copyString(emitter, to, from) : copyBytes(to, from, sizeOf(value.type));
  return { evaluate: from.setup, store: storing(copy) };
}

export function emitAssignment(emitter: Emitter, assignment: Assignment): Code {
  const { evaluate, store } = splitAssignment(emitter, assignment);
  return [evaluate, store()];
}

/** The `_E` form of a function. Gives ENO, which is off unless the result was stored. */
export function emitEnabled(
  emitter: Emitter,
  site: { span: Span; what: string },
  enable: Value,
  assignment: Assignment,
  blockedBy: Place | undefined,
): Code {
  const isOn = emitValue(emitter, enable);
  const isBlocked = blocked(emitter, blockedBy);
  const { code } = emitter.guardedValue(site, () => [emitAssignment(emitter, assignment), ONE]);
  return choose(ValueType.i32, isBlocked ? i32.gtU(isOn, isBlocked) : isOn, code, ZERO);
}
