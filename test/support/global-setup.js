// Brings dist/ up to date once, before any test starts the built command.
const { execFileSync } = require('node:child_process');
const { ROOT } = require('../../scripts/commands');

module.exports = () => {
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: ROOT, stdio: 'inherit' });
};
