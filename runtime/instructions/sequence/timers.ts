// A timer or counter at rest stores nothing: reading a point just after a store to its neighbour stalls the processor.
import type { Accessor, Accumulator } from '../../compiler/inline';
import { NOTHING, rare, select, when, type Code } from '../../compiler/wasm/code';
import { i32, ONE, ZERO } from '../../compiler/wasm/operations';
import { Register } from '../../memory/registers';
import { instruction, modifies, reads, type Declaration } from '../declaration';

/** Each timer keeps the microseconds short of a whole unit, so it is exact to one scan wherever it starts. */
const timer = (name: string, speed: 'low' | 'high'): Declaration =>
  instruction({
    name,
    st: [`${name}_T`],
    section: '5.3.2',
    summary: `Runs the timer s1 in ${speed}-speed units; its contact turns on when it reaches s2.`,
    operands: { s1: modifies('timer'), s2: reads('int') },
    timing: 'every-scan',
    errors: [],
    emit({ s1, s2 }, site) {
      const { contact, coil, value, retentive } = s1.accumulator as Accumulator;
      const remainder = s1.accumulator?.remainder as Accessor;
      const unit = i32.const(site.cpu[`${speed}TimerUs`]);
      const [elapsed, reached, setValue] = [site.temporary(), site.temporary(), site.temporary()];
      const advance = [
        when(
          i32.geU(elapsed.tee(i32.add(remainder.get(), i32.load(ZERO, Register.timerStepUs))), unit),
          rare([
            reached.set(i32.add(value.get(), i32.divU(elapsed.get, unit))),
            value.set(select(i32.lt(reached.get, setValue.get), reached.get, setValue.get)),
            contact.set(i32.ge(reached.get, setValue.get)),
            elapsed.set(i32.remU(elapsed.get, unit)),
          ]),
        ),
        remainder.set(elapsed.get),
      ];
      const run = when(
        i32.eqz(contact.get()),
        when(i32.ge(value.get(), setValue.tee(s2.get())), rare(contact.set(ONE)), when(coil.get(), advance)),
      );
      const clear = retentive ? NOTHING : [contact, value, remainder].map((part) => part.set(ZERO));
      // Most timers are off and clear, or on and finished. One branch that is not taken passes over both kinds.
      const isUnclear = i32.and(i32.or(value.get(), remainder.get()), i32.sub(site.command, ONE));
      const isAtWork = retentive
        ? i32.gtU(site.command, contact.get())
        : i32.or(i32.xor(site.command, contact.get()), isUnclear);
      const hasSwitched = i32.xor(site.command, coil.get());
      return when(
        i32.or(isAtWork, hasSwitched),
        rare([when(site.command, run, clear), when(hasSwitched, coil.set(site.command))]),
      );
    },
  });

const counter = instruction({
  name: 'OUT',
  st: ['OUT_C'],
  section: '5.3.3',
  summary: 'Counts rising edges of the condition in s1; its contact turns on, and counting stops, at s2.',
  operands: { s1: modifies('counter'), s2: reads('int') },
  timing: 'every-scan',
  edge: 'rising',
  errors: [],
  emit({ s1, s2 }, site) {
    const { contact, coil, value } = s1.accumulator as Accumulator;
    // The coil is the counter's memory of its input. In a branch it counts as off once the branch has been left.
    // The edge memory is 1 in code that an online change has just brought, and 2 in a branch that has run.
    const past = site.edgeMemory();
    const wasOn = site.conditional
      ? i32.gtU(i32.and(past.get(), i32.add(i32.add(coil.get(), coil.get()), ONE)), ZERO)
      : i32.or(coil.get(), past.get());
    const hasRun = site.conditional ? i32.const(2) : ZERO;
    const setValue = site.temporary();
    const ifUnfinished = (count: Code): Code =>
      when(i32.gtU(site.command, contact.get()), [
        setValue.set(s2.get()),
        setValue.set(select(i32.gt(setValue.get, ZERO), setValue.get, ONE)),
        count,
        contact.set(i32.ge(value.get(), setValue.get)),
      ]);
    const count = value.set(i32.add(value.get(), i32.gtU(i32.lt(value.get(), setValue.get), wasOn)));
    return when(
      i32.or(i32.xor(site.command, coil.get()), i32.xor(past.get(), hasRun)),
      rare([ifUnfinished(count), coil.set(site.command), past.set(hasRun)]),
      // With no edge, only a new value or setting can turn the contact on.
      when(i32.ge(value.get(), s2.get()), rare(ifUnfinished(NOTHING))),
    );
  },
});

export const TIMERS: readonly Declaration[] = [timer('OUT', 'low'), timer('OUTH', 'high'), counter];
