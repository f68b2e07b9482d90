// The steps that drive the controller.
import { foldName } from '../../../runtime/language/syntax';
import { didYouMean } from '../../../runtime/suggest';
import { flag, integer, keys, text, word } from '../../project/yaml/fields';
import { bitAt, period, stepKind, type StepKind } from './step';
import { settings, withoutStuck, writesOf } from './writes';

const count = integer(1, 1_000_000_000);

export const set = stepKind({
  schema: keys({ set: settings }),
  prepare({ value, place }, context) {
    const writes = withoutStuck(writesOf({ value: value.set, place: place.at('set') }, context), context);
    for (const { location } of writes) context.need({ to: 'write', points: [location] });
    return (target) => target.write(writes);
  },
});

export const scan = stepKind({
  schema: keys({ scan: count }),
  prepare({ value }, { need }) {
    need({ to: 'count scans' });
    return (target) => target.scan(value.scan);
  },
});

export const wait = stepKind({
  schema: keys({ wait: period }),
  prepare:
    ({ value }) =>
    (target) =>
      target.wait(value.wait),
});

export const pulses = stepKind({
  schema: keys({ pulses: keys({ device: text('a bit, such as X0'), count, high: period, low: period }) }),
  prepare({ value: { pulses: train }, place }, context) {
    const bit = bitAt({ value: train, place: place.at('pulses') }, context);
    if (!bit || context.stuck.has(bit.address)) return (target) => target.wait(train.count * (train.high + train.low));
    context.need({ to: 'make edges', points: [bit], gapsUs: [train.high, train.low] });
    return (target) => target.pulses(bit, { count: train.count, highUs: train.high, lowUs: train.low });
  },
});

export const mode = stepKind({
  schema: keys({ mode: word(['run', 'stop', 'pause', 'reset']) }),
  prepare({ value }, { need }) {
    need({ to: 'change mode', mode: value.mode });
    return (target) => target.setMode(value.mode);
  },
});

export const restart = stepKind({
  schema: keys({ restart: flag.refine((on) => on, 'expected true. To do nothing, leave the step out.') }),
  prepare(_, { need }) {
    need({ to: 'restart' });
    return (target) => target.restart();
  },
});

function connection(key: string, connected: boolean): StepKind {
  return stepKind({
    schema: keys({ [key]: text('the name of a module, or a peer such as cpu2') }),
    prepare({ value: { [key]: name }, place }, { modules, diagnostics, need }) {
      const module = modules.find((each) => foldName(each) === foldName(name));
      const message = `no module or peer is named ${name}.${didYouMean(name, modules)}`;
      if (module === undefined) place.at(key).report(diagnostics, 'invalid-value', message);
      need({ to: 'disconnect', module: module ?? name });
      return (target) => target.setConnected(module ?? name, connected);
    },
  });
}

export const disconnect = connection('disconnect', false);
export const reconnect = connection('reconnect', true);
