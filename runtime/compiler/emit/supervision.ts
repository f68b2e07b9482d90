// The points at which running code gives the CPU a chance to run interrupts and to enforce the watchdog.
import { FUEL, Register } from '../../memory/registers';
import { call, NOTHING, rare, when, type Code } from '../wasm/code';
import { i32, ONE, ZERO } from '../wasm/operations';
import type { Emitter } from './emitter';
import type { Unit } from './unit';

export const readRegister = (address: number): Code => i32.load(ZERO, address);
export const writeRegister = (address: number, value: Code): Code => i32.store(ZERO, value, address);

export const wantsAttention = i32.loadAfresh(ZERO, Register.attention);

export function attend(unit: Unit): Code {
  return when(wantsAttention, rare(call(unit.cpu.attend)));
}

/** Goes before every backward jump. */
export function burnFuel(emitter: Emitter): Code {
  const refuel = call(emitter.unit.cpu.refuel);
  const { fuel } = emitter;
  if (fuel)
    return when(
      i32.le(fuel.tee(i32.sub(fuel.get, ONE)), ZERO),
      rare([refuel, fuel.set(i32.const(FUEL)), emitter.loopLocals?.reload ?? NOTHING]),
    );
  return [
    writeRegister(Register.fuel, i32.sub(readRegister(Register.fuel), ONE)),
    when(i32.le(readRegister(Register.fuel), ZERO), [writeRegister(Register.fuel, i32.const(FUEL)), refuel]),
  ];
}

/** Keeps the fuel in a local for the length of a loop and the loops inside it. */
export function withLocalFuel(emitter: Emitter, build: () => Code): Code {
  if (emitter.fuel) return build();
  const fuel = (emitter.fuel = emitter.temporary());
  const code = build();
  emitter.fuel = undefined;
  return [fuel.set(readRegister(Register.fuel)), code, writeRegister(Register.fuel, fuel.get)];
}
