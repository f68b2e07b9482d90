// The last step of the build. It loads the commands and scans a project on the virtual clock, so that the functions of a
// start and of the first scan have bytecode too.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Script } from 'node:vm';
import { RUNNING_FLAGS } from '../live/v8-flags';
import { keyOf, writeCacheFile } from './file';
import { compileModule, runModule } from './loader';

const load = createRequire(__filename);
const COMMANDS = join(__dirname, '../cli/commands');
const EXAMPLE = join(__dirname, '../../../examples/bottling');
/** What only a thread loads, or only a project that asks for it. */
const LOADED_LATER = [
  'commander',
  'iconv-lite',
  'iconv-lite/encodings',
  'modbus-serial',
  'mqtt',
  '../../drivers/linux/clock',
  '../../drivers/modbus/buses',
  '../../runtime/scan/scan-side',
  '../../runtime/scan/tick-side',
  '../live/run-gateway',
  '../surroundings/prepare-change',
  '../web/server',
];
/** Only Node's own loader gives a module `import()`, the members of `require`, and its relatives. */
const NEEDS_NODE = /^#!|\bimport\(|\brequire\.\w|\bmodule\.(require|parent|paths|children)\b/;

const loaded = new Map<string, { text: string; script: Script }>();
const loadAsUsual = load.extensions['.js'];
load.extensions['.js'] = (module, filename) => {
  const text = readFileSync(filename, 'utf8');
  if (NEEDS_NODE.test(text.replace(/^\s*(\/\/|\/?\*).*/gm, ''))) return loadAsUsual(module, filename);
  const script = compileModule(filename, { text });
  loaded.set(keyOf(filename), { text, script });
  runModule(script, module, createRequire(filename));
};

for (const name of readdirSync(COMMANDS)) if (name.endsWith('.js')) load(join(COMMANDS, name));
for (const name of LOADED_LATER) load(name);
const { loadProject } = load('../project/load') as typeof import('../project/load');
const { FileDiagnostics } = load('../project/file-diagnostics') as typeof import('../project/file-diagnostics');
const { VirtualTarget } = load('../scenarios/virtual-target') as typeof import('../scenarios/virtual-target');
const project = loadProject(EXAMPLE, new FileDiagnostics());
if (project) new VirtualTarget(project).scan(2);

const modules = new Map(
  [...loaded].map(([key, { text, script }]) => [key, [Buffer.from(text), script.createCachedData()]]),
);
for (const flag of RUNNING_FLAGS) setFlagsFromString(flag);
for (const [key, { script }] of loaded) modules.get(key)?.push(script.createCachedData());
writeCacheFile(modules);
