import { closeSync, lstatSync, mkdirSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { reasonOf } from '../../../drivers/errors';
import { templateFiles } from '../../authoring/template';
import { CommandError, Exit } from '../../common/command-error';
import { print } from '../../common/output';
import { listed } from '../../project/yaml/fields';
import type { CommandDefinition } from '../command';

const NEXT_STEPS = `  rungate check        compiles the project
  rungate test .       runs its scenario
  rungate pins         shows where the button and the relay go
  rungate run --sim    runs it with no hardware; then, in a second terminal:
                       rungate write Button=1; rungate read Relay

docs/getting-started.md in rungate's package goes on to the wiring and the Pi.`;

export const command: CommandDefinition = {
  summary: 'write a small project to start from',
  configure(init) {
    init.argument('[dir]', 'its folder, which is made if it is missing (default: .)');
  },
  run([dir = '.']) {
    const files = templateFiles();
    writeAllOrNone(dir, files);
    const there = resolve(dir) === process.cwd() ? '' : ', in that folder';
    print(`Wrote to ${resolve(dir)}:\n  ${Object.keys(files).join('\n  ')}\n\nNext${there}:\n${NEXT_STEPS}`);
    return Exit.ok;
  },
};

function writeAllOrNone(dir: string, files: Record<string, string>): void {
  const created: string[] = [];
  try {
    const taken = Object.keys(files).filter((name) => lstatSync(join(dir, name), { throwIfNoEntry: false }));
    if (taken.length > 0) throw new Error(`it already has ${listed(taken, 'and')}. Choose another folder`);
    for (const [name, text] of Object.entries(files)) {
      const path = join(dir, name);
      mkdirSync(dirname(path), { recursive: true });
      const file = openSync(path, 'wx');
      created.push(path);
      try {
        writeFileSync(file, text);
      } finally {
        closeSync(file);
      }
    }
  } catch (error) {
    // Half a project would make the next attempt refuse.
    for (const path of created) rmSync(path, { force: true });
    throw new CommandError(`nothing was written to ${resolve(dir)}: ${reasonOf(error)}.`);
  }
}
