const js = require('@eslint/js');
const globals = require('globals');
const ts = require('typescript-eslint');
const importOrder = require('./scripts/import-order');

/** The layers in each folder, the lowest first. A part imports only parts of lower layers, even for a type. */
const LAYERS = {
  '.': [['runtime'], ['drivers', 'boards'], ['gateway']],
  drivers: [['errors'], ['linux', 'bus'], ['gpio', 'serial', 'iio', 'storage'], ['pwm', 'modbus', 'sim']],
  gateway: [
    ['common', 'files', 'code-cache'],
    ['mc'],
    ['project'],
    ['interface', 'surroundings'],
    ['servers', 'peers', 'state', 'systemd'],
    ['control', 'mc-server', 'modbus-server', 'mqtt', 'web', 'links', 'schedules', 'safe-outputs'],
    ['targets', 'recording'],
    ['live', 'scenarios'],
    ['authoring', 'doctor', 'provision', 'replay', 'watch'],
    ['cli'],
  ],
  'gateway/scenarios': [
    ['needs', 'guard', 'cpu-trouble', 'state-files', 'virtual-storage'],
    ['target'],
    ['steps'],
    ['invariants', 'trace-list'],
    ['case', 'virtual-target'],
    ['file', 'sliced-target', 'live'],
    ['result', 'trace'],
    ['observer', 'interruption'],
    ['plant-fault', 'enforce-invariants', 'reports'],
    ['run', 'coverage'],
    ['virtual-run', 'live-run'],
  ],
  'gateway/web': [
    ['api', 'sources'],
    ['access', 'names', 'plant', 'trend', 'ladder'],
    ['programs'],
    ['page', 'http', 'page-files', 'live-sockets', 'routes', 'topics'],
    ['router'],
    ['server'],
    ['service'],
  ],
};

const outsideWorld = {
  regex:
    '^((node:)?(fs|net|dgram|https?|http2|tls|child_process|worker_threads)(/.*)?|koffi|onoff|serialport|modbus-serial)$',
  message: 'runtime/ opens no file or socket: declare an interface here and implement it in drivers/.',
};
const markup = {
  selector:
    ':matches(Identifier, JSXIdentifier)[name=/^(innerHTML|outerHTML|insertAdjacentHTML|dangerouslySetInnerHTML)$/]',
  message: "Users' text must stay text, so the page never makes markup from a string.",
};
const lateField = {
  selector:
    'PropertyDefinition[value=null][readonly!=true]:matches([optional=true], :has(> TSTypeAnnotation > TSUnionType > TSUndefinedKeyword))',
  message:
    "Start it as undefined. A field that is added later changes the object's shape, and V8 drops the scan's fast code.",
};

module.exports = ts.config(
  { ignores: ['dist', 'coverage', '.cache'] },
  js.configs.recommended,
  ts.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['gateway/web/page/**'],
    languageOptions: { globals: globals.browser },
    rules: { 'no-restricted-syntax': ['error', markup] },
  },
  { files: ['runtime/**'], rules: { 'no-restricted-imports': ['error', { patterns: [outsideWorld] }] } },
  {
    files: ['runtime/**', 'drivers/{gpio,linux,pwm,sim}/**', 'gateway/live/threads/**'],
    ignores: ['runtime/{compiler,language}/**'],
    rules: { 'no-restricted-syntax': ['error', lateField] },
  },
  {
    files: LAYERS['.'].flat().map((folder) => `${folder}/**`),
    // A step of the build, which loads all that it stores.
    ignores: ['gateway/code-cache/write.ts'],
    plugins: { rungate: { rules: { 'import-order': importOrder } } },
    rules: { 'rungate/import-order': ['error', LAYERS] },
  },
);
