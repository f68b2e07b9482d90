// Finding and compiling hundreds of small modules is much of a start, so the build does both ahead. The files stay the
// truth: one that has changed since is left to Node, as all are without a cache. Both share Node's table of modules.
import Module, { createRequire } from 'node:module';
import { Script } from 'node:vm';
import { CacheFile, type Compiled, type FlagSet } from './file';

type Require = (request: string) => unknown;

const { cache: modules, extensions } = createRequire(__filename);
const started = new WeakSet<Module>();
/** A guess, which a refusal corrects: the main thread sets the flags for all, perhaps while others are loading. */
let flagSet: FlagSet = 'default';

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/'));

export function compileModule(filename: string, { text, bytecode }: Compiled): Script {
  const wrapped = `(function (exports, require, module, __filename, __dirname) {\n${text}\n})`;
  return new Script(wrapped, { filename, lineOffset: -1, cachedData: bytecode });
}

export function runModule(script: Script, module: Module, require: Require): void {
  const { exports, filename } = module;
  const body = script.runInThisContext() as (...scope: unknown[]) => void;
  body.call(exports, exports, require, module, filename, folderOf(filename));
}

/** The file that Node would try first. Its own resolver, and even `path.join`, cost as much as the bytecode saves. */
function likelyFile(parent: string, request: string): string | undefined {
  if (!request.startsWith('./') && !request.startsWith('../')) return undefined;
  let folder = folderOf(parent);
  let rest = request.startsWith('./') ? request.slice(2) : request;
  for (; rest.startsWith('../'); rest = rest.slice(3)) folder = folderOf(folder);
  return /\.c?js$/.test(rest) ? `${folder}/${rest}` : `${folder}/${rest}.js`;
}

function runCached(cache: CacheFile, module: Module, compiled: Compiled): void {
  let askNode: Require | undefined;
  started.add(module);
  const script = compileModule(module.filename, compiled);
  if (script.cachedDataRejected) flagSet = flagSet === 'default' ? 'running' : 'default';
  runModule(script, module, (request) => {
    const filename = likelyFile(module.filename, request);
    const child = filename && (modules[filename] ?? loadCached(cache, filename));
    // `import()` puts a module in the table before it runs it, so an unfinished one need not mean a cycle.
    if (child && (child.loaded || started.has(child))) return child.exports;
    return (askNode ??= createRequire(module.filename))(request);
  });
}

function loadCached(cache: CacheFile, filename: string): Module | undefined {
  const compiled = cache.find(filename, flagSet);
  if (!compiled) return undefined;
  const module = new Module(filename);
  module.filename = filename;
  modules[filename] = module;
  try {
    runCached(cache, module, compiled);
  } catch (error) {
    Reflect.deleteProperty(modules, filename);
    throw error;
  }
  module.loaded = true;
  return module;
}

/** For the modules that this thread loads from now on. */
export function useCodeCache(): void {
  let cache: CacheFile;
  try {
    cache = new CacheFile();
  } catch {
    return;
  }
  const loadAsUsual = extensions['.js'];
  extensions['.js'] = (module, filename) => {
    const compiled = cache.find(filename, flagSet);
    return compiled ? runCached(cache, module, compiled) : loadAsUsual(module, filename);
  };
}
