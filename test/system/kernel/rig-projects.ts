// Two gateways for rig.test.ts: a controller, and a rig whose scenario tests it through the wires between them.

/** Each from an output line of one gateway to an input line of the other. */
export const WIRES = {
  start: { from: 2, to: 12 },
  parts: { from: 3, to: 13 },
  feed: { from: 4, to: 14 },
  motor: { from: 20, to: 5 },
  full: { from: 21, to: 6 },
  step: { from: 22, to: 7 },
  heater: { from: 23, to: 8 },
};

const { start, parts, feed, motor, full, step, heater } = WIRES;

function project(program: string, inputs: number[], outputs: number[]) {
  const pins = [...inputs.map((line, at) => [`X${at}`, line]), ...outputs.map((line, at) => [`Y1${at}`, line])];
  return {
    'rungate.yaml': JSON.stringify({
      format: 1,
      cpu: { scan: '5ms', watchdog: '2s' },
      programs: ['main.il'],
      gpio: { pins: Object.fromEntries(pins.map(([device, line]) => [device, { line: `GPIO${line}` }])) },
    }),
    'main.il': program.replaceAll(/,\s+/g, '\n'),
  };
}

export const CONTROLLER = project(
  `LD X0, OUT T0 K2, LD T0, OUT Y10, PWM K40 K100 Y13,
   LD SM400, UDCNT1 X1 C0 K1000, LD= C0 K40, OUT Y11,
   LD X2, OUT T1 K5, LD T1, PLSY K50 K12 Y12, END`,
  [start.to, parts.to, feed.to],
  [motor.from, full.from, step.from, heater.from],
);

// The limits leave room for the wires, which are a Node process that shares one CPU with three others.
const SCENARIO = `
cases:
  - name: the motor starts after its delay
    steps:
      - expect: { X0: 0 }
      - response: { set: { Y10: 1 }, until: { X0: 1 }, min: 195ms, max: 350ms }
      - measure: { device: X3, during: 500ms, pulses: { min: 4, max: 6 } }
      - set: { Y10: 0 }
      - until: { X0: 0 }
        within: 2s
  - name: forty parts fill a box
    steps:
      - pulses: { device: Y11, count: 39, high: 5ms, low: 5ms }
      - wait: 100ms
      - expect: { X1: 0 }
      - pulses: { device: Y11, count: 1, high: 5ms, low: 5ms }
      - until: { X1: 1 }
        within: 2s
  - name: the feeder makes twelve steps
    steps:
      - set: { Y12: 1 }
      - measure: { device: X2, during: 1200ms, pulses: 12 }
  - name: a wrong limit
    steps:
      - response: { set: { Y10: 1 }, until: { X0: 1 }, min: 1s, max: 2s }
  - name: a wrong expectation
    steps:
      - expect: { X1: 0 }
  - name: a run that is killed
    steps:
      - set: { Y10: 1 }
      - pulses: { device: Y11, count: 1, high: 400s, low: 1s }
      - expect: { X0: 1 }
`;

export const RIG = {
  ...project('END', [motor.to, full.to, step.to, heater.to], [start.from, parts.from, feed.from]),
  'wires.scenario.yaml': SCENARIO,
};
