// The steps in which a scenario plays the device on a serial module's port.
import { foldName } from '../../../runtime/language/syntax';
import { didYouMean } from '../../../runtime/suggest';
import { serialBytes } from '../../project/sections/module-kinds/serial';
import { keys, list, text } from '../../project/yaml/fields';
import type { Place } from '../../project/yaml/place';
import { stepKind, type StepContext } from './step';

const moduleName = text('the name of a serial module');

function moduleNamed(name: string, place: Place, { frameModules, diagnostics, need }: StepContext): string {
  const found = frameModules.find((each) => foldName(each) === foldName(name));
  const message = `no module that exchanges frames is named ${name}.${didYouMean(name, frameModules)}`;
  if (found === undefined) place.at('module').report(diagnostics, 'invalid-value', message);
  need({ to: 'exchange frames', module: found ?? name });
  return found ?? name;
}

export const receive = stepKind({
  schema: keys({ receive: keys({ module: moduleName, text: serialBytes }) }),
  prepare({ value, place }, context) {
    const name = moduleNamed(value.receive.module, place.at('receive'), context);
    return (target) => target.receive(name, value.receive.text);
  },
});

export const sent = stepKind({
  schema: keys({ sent: keys({ module: moduleName, frames: list(serialBytes) }) }),
  checks: true,
  prepare({ value, place }, context) {
    const name = moduleNamed(value.sent.module, place.at('sent'), context);
    const expected = JSON.stringify(value.sent.frames);
    return async (target) => {
      const actual = JSON.stringify(await target.takeSent(name));
      return actual === expected ? [] : [{ place: place.at('sent'), subject: `what ${name} sent`, expected, actual }];
    };
  },
});
