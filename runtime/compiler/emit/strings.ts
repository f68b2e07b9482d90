// Assignment and comparison of strings, which are bytes up to a closing 0.
import { ErrorCode } from '../../instructions/error-codes';
import { moveBytes } from '../../instructions/support/inline-bytes';
import { closeString, NO_END, stringLength, stringOrder } from '../../instructions/support/inline-strings';
import { sizeOf } from '../../memory/data-types';
import { when, type Code } from '../wasm/code';
import { i32 } from '../wasm/operations';
import { addressOf, plus, type Located } from './addresses';
import type { Emitter } from './emitter';

/** A STRING label ends with its own bytes, even where more of an array, a structure or a device follows. */
export function stringEnd({ place, base, offset, end }: Located): Code {
  return place.type.kind === 'STRING' ? plus(base, offset + sizeOf(place.type)) : end;
}

export function checkedLength(emitter: Emitter, text: Located): { setup: Code; length: Code } {
  const length = emitter.temporary();
  const measure = length.tee(stringLength(emitter.unit, addressOf(text), i32.sub(stringEnd(text), addressOf(text))));
  return { setup: when(i32.eq(measure, NO_END), emitter.fail(ErrorCode.outOfRange)), length: length.get };
}

/** A text that does not fit raises 4101: cutting it short would be a wrong value. */
export function copyString(emitter: Emitter, to: Located, from: Located): Code {
  const { setup, length } = checkedLength(emitter, from);
  const { type } = to.place;
  const most = type.kind === 'STRING' ? i32.const(type.length) : i32.sub(to.end, plus(addressOf(to), 1));
  return [
    setup,
    when(i32.gt(length, most), emitter.fail(ErrorCode.outOfRange)),
    moveBytes(emitter.unit, addressOf(to), addressOf(from), length),
    closeString(i32.add(addressOf(to), length)),
  ];
}

export function compareStrings(emitter: Emitter, left: Located, right: Located): Code {
  const checks = [left, right].map((text) => checkedLength(emitter, text).setup);
  return [checks, stringOrder(emitter.unit, addressOf(left), addressOf(right), NO_END)];
}
