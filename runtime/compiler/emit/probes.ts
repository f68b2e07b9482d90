// The code of a coverage build's probes. Each has a bit in a global, so that it calls the host only once.
import type { RungStep, StepProbe, Value } from '../ir';
import type { Probe } from '../probes';
import { call, getGlobal, NOTHING, setGlobal, when, type Code } from '../wasm/code';
import { i32, ONE } from '../wasm/operations';
import type { Emitter } from './emitter';
import { emitValue } from './expressions';
import { blocked } from './instructions';
import { PROBES_A_GLOBAL } from './unit';

export function emitProbe({ unit }: Emitter, probe: Probe): Code {
  const number = unit.probeNumbers.get(probe) as number;
  const global = Math.floor(number / PROBES_A_GLOBAL);
  const bit = i32.const(1 << (number % PROBES_A_GLOBAL));
  return when(i32.eqz(i32.and(getGlobal(global), bit)), [
    setGlobal(global, i32.or(getGlobal(global), bit)),
    call(unit.reach as number, i32.const(number)),
  ]);
}

function passOn(emitter: Emitter, probe: Probe, value: Code, feed: Code = ONE): Code {
  const kept = emitter.temporary();
  return [when(kept.tee(value), when(feed, emitProbe(emitter, probe))), kept.get];
}

/** Gives the value, and reaches the probe when that is true. */
export function emitProbedValue(emitter: Emitter, probe: Probe, value: Value): Code {
  return passOn(emitter, probe, emitValue(emitter, value));
}

type Results = (number: number) => { readonly get: Code };

function powerAt({ results }: StepProbe, result: Results): Code {
  return results.reduce((power, number) => i32.and(power, result(number).get), ONE);
}

/** What goes before a step of a list. */
export function emitStepProbes(emitter: Emitter, step: RungStep, result: Results): Code {
  if (!step.probes) return NOTHING;
  return step.probes.map((each) => {
    if (each.on === 'contact') return NOTHING;
    const isBlocked = each.on !== 'power' && 'call' in step && blocked(emitter, step.call.blockedBy);
    const power = isBlocked ? i32.gtU(powerAt(each, result), isBlocked) : powerAt(each, result);
    return when(each.on === 'output-off' ? i32.eqz(power) : power, emitProbe(emitter, each.probe));
  });
}

/** Wraps the code of the step's own contact, if that is a parallel branch with a probe. */
export function contactProbe(emitter: Emitter, step: RungStep, result: Results): ((value: Code) => Code) | undefined {
  const own = step.probes?.find(({ on }) => on === 'contact');
  return own && ((value) => passOn(emitter, own.probe, value, powerAt(own, result)));
}
