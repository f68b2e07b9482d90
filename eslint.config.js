const js = require('@eslint/js');
const globals = require('globals');
const ts = require('typescript-eslint');

const layers = (...folders) => ({
  regex: `^(\\.\\./)+(${folders.join('|')})(/|$)`,
  message: 'Imports go one way: gateway -> drivers, boards -> runtime.',
});
const siblings = (folders, message) => ({ regex: `^(\\.\\.?/)(\\.\\./)*(${folders.join('|')})/`, message });
const commandLine = siblings(
  ['cli', 'authoring', 'doctor', 'provision'],
  'Only gateway/cli/ imports the commands and their parts. What others share belongs in gateway/common/.',
);
const restOfGateway = {
  regex: '^\\.\\./(?!\\.\\./|common/)',
  message: 'The rest of gateway/ builds on common/ and files/, so they import none of it.',
};
const modbus = siblings(['modbus'], 'What the bus drivers share belongs in drivers/bus/.');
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
const restrict = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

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
  restrict(['runtime/**'], layers('gateway', 'drivers', 'boards', 'systemd'), outsideWorld),
  restrict(['drivers/**'], layers('gateway', 'boards', 'systemd')),
  restrict(['drivers/*/**'], layers('gateway', 'boards', 'systemd'), modbus),
  { ...restrict(['gateway/**'], commandLine), ignores: ['gateway/cli/**'] },
  restrict(['gateway/{common,files}/*'], restOfGateway),
  restrict(['boards/**'], layers('gateway', 'drivers', 'systemd')),
);
