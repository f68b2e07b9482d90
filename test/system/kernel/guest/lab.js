// What a function sent to the guest with `Guest.evaluate` gets as its first argument.
const fs = require('node:fs');
const path = require('node:path');

const DIST = path.join(__dirname, '../../../../dist');
const SIMULATOR = '/sys/devices/platform/gpio-sim.0';
const TRACING = '/sys/kernel/tracing';
const SYSFS_BASE = 512;

const chip = fs.readdirSync(SIMULATOR).find((name) => name.startsWith('gpiochip'));
const lineFile = (line, name) => `${SIMULATOR}/${chip}/sim_gpio${line}/${name}`;

/** Every write since `traceWrites`, in order, with the id of the thread that made it. */
function tracedWrites() {
  const trace = fs.readFileSync(`${TRACING}/trace`, 'utf8');
  const [, kept, written] = /entries-written: (\d+)\/(\d+)/.exec(trace);
  if (kept !== written) throw new Error(`The trace kept only ${kept} of ${written} writes.`);
  return [...trace.matchAll(/-(\d+) +\[.*gpio_value: (\d+) set (\d)/g)].map(([, thread, number, level]) => ({
    thread: Number(thread),
    line: number - SYSFS_BASE,
    level: Number(level),
  }));
}

module.exports = {
  require,
  dist: DIST,

  /** A module of the built product, by its path in dist/. */
  load: (name) => require(path.join(DIST, name)),

  /** Sets the level that the outside world gives a line. */
  drive: (line, level) => fs.writeFileSync(lineFile(line, 'pull'), level ? 'pull-up' : 'pull-down'),

  level: (line) => Number(fs.readFileSync(lineFile(line, 'value'), 'utf8')),

  /** The simulated chip resets a released line, where a Pi keeps its level, so only a trace shows the last write. */
  traceWrites() {
    fs.writeFileSync(`${TRACING}/buffer_size_kb`, '8192');
    fs.writeFileSync(`${TRACING}/trace`, '');
    fs.writeFileSync(`${TRACING}/events/gpio/gpio_value/filter`, 'get == 0');
    fs.writeFileSync(`${TRACING}/events/gpio/gpio_value/enable`, '1');
  },

  tracedWrites,

  /** For each line written since `traceWrites`, the levels that it took, without repeats. */
  writes() {
    const levels = {};
    for (const { line, level } of tracedWrites()) {
      const seen = (levels[line] ??= []);
      if (seen.at(-1) !== level) seen.push(level);
    }
    return levels;
  },
};
