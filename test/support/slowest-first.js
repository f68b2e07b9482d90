// On a fresh clone jest knows no durations. A slow file that it started last would leave the other worker idle.
const { default: Sequencer } = require('@jest/test-sequencer');

const SLOWEST = ['kernel/systemd', 'package/npm', 'package/arm64', 'live/reload', 'kernel/', 'state/kills'];

function rank({ path }) {
  const at = SLOWEST.findIndex((name) => path.includes(`/test/system/${name}`));
  return at < 0 ? SLOWEST.length : at;
}

module.exports = class extends Sequencer {
  async sort(tests) {
    return (await super.sort(tests)).sort((a, b) => rank(a) - rank(b));
  }
};
