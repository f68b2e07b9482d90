// Wires between lines of the simulated chip. They follow the kernel's trace of writes, so however late an edge comes on
// a busy machine, none is lost.
const fs = require('node:fs');
const readline = require('node:readline');
const lab = require('./lab');

const INSTANCE = '/sys/kernel/tracing/instances/wires';
const SYSFS_BASE = 512;

/** For each output line, how many pulses its wire has carried. */
const pulses = {};

function join(wires) {
  const levels = {};
  fs.mkdirSync(INSTANCE);
  fs.writeFileSync(`${INSTANCE}/events/gpio/gpio_value/filter`, 'get == 0');
  fs.writeFileSync(`${INSTANCE}/events/gpio/gpio_value/enable`, '1');
  readline.createInterface({ input: fs.createReadStream(`${INSTANCE}/trace_pipe`) }).on('line', (event) => {
    const [, number, level] = /gpio_value: (\d+) set (\d)/.exec(event)?.map(Number) ?? [];
    const wire = wires.find(({ from }) => from === number - SYSFS_BASE);
    if (!wire || level === (levels[wire.from] ?? 0)) return;
    levels[wire.from] = level;
    pulses[wire.from] = (pulses[wire.from] ?? 0) + level;
    lab.drive(wire.to, level);
  });
}

module.exports = { join, pulses };
