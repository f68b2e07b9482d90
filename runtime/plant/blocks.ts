// What every plant may use, in Structured Text. Each block is called once a step, and none can raise an error.
import { blockSource, type StandardBlock } from '../compiler/library/blocks';
import { PLANT_STEP_US } from './compiled-plant';

const DT = (PLANT_STEP_US / 1e6).toFixed(3);
const DELAY_SAMPLES = 10_000;
/** Nearer to 0 than this a value is 0, since a subnormal one would be an operation error. */
const TINY = '1.0E-30';

/** A REAL cannot take the small steps of a slow process, so `state` does. A test may still set the output. */
function integrator(output: string, step: string): string {
  return `IF NOT begun THEN state := START; begun := TRUE; ELSIF ${output} <> shown THEN state := ${output}; END_IF;
    ${step}
    IF ABS(state) < ${TINY} THEN state := 0.0; END_IF;
    ${output} := LREAL_TO_REAL(state); shown := ${output};`;
}
const INTEGRATOR = 'state : LREAL; shown : REAL; begun : BOOL;';

function delay(type: 'BOOL' | 'REAL'): StandardBlock {
  return {
    inputs: `IN : ${type}; T : TIME; START : ${type};`,
    outputs: `OUT : ${type};`,
    locals: `past : ARRAY[0..${DELAY_SAMPLES}] OF ${type}; newest, stored, waited, every, back : DINT;`,
    body: `every := (MAX(TIME_TO_DINT(T), 1) - 1) / ${DELAY_SAMPLES} + 1;
      waited := waited + 1;
      IF waited >= every THEN
        waited := 0;
        newest := (newest + 1) MOD ${DELAY_SAMPLES + 1};
        past[newest] := IN;
        stored := MIN(stored + 1, ${DELAY_SAMPLES + 1});
        back := MAX(TIME_TO_DINT(T), 0) / every;
        IF back >= stored THEN OUT := START;
        ELSE OUT := past[(newest - back + ${DELAY_SAMPLES + 1}) MOD ${DELAY_SAMPLES + 1}]; END_IF;
      ELSIF stored = 0 THEN OUT := START;
      END_IF;`,
  };
}

const BLOCKS: Readonly<Record<string, StandardBlock>> = {
  LAG: {
    inputs: 'IN : REAL; T : TIME; START : REAL;',
    outputs: 'OUT : REAL;',
    locals: INTEGRATOR,
    body: integrator(
      'OUT',
      'IF T <= T#0ms THEN state := IN; ELSE state := state + (IN - state) / (TIME_TO_LREAL(T) + 0.5); END_IF;',
    ),
  },
  DELAY: delay('REAL'),
  DELAY_BIT: delay('BOOL'),
  CYLINDER: {
    inputs: 'EXTEND, RETRACT : BOOL; T_OUT, T_IN : TIME; BLOCKED : BOOL; START : REAL;',
    outputs: 'POSITION : REAL; EXTENDED, RETRACTED : BOOL;',
    locals: INTEGRATOR,
    body: `${integrator(
      'POSITION',
      `IF EXTEND AND NOT RETRACT AND NOT BLOCKED THEN state := state + 1.0 / TIME_TO_LREAL(MAX(T_OUT, T#1ms));
      ELSIF RETRACT AND NOT EXTEND AND NOT BLOCKED THEN state := state - 1.0 / TIME_TO_LREAL(MAX(T_IN, T#1ms));
      END_IF;
      IF state > 0.999999999 THEN state := 1.0; ELSIF state < 0.000000001 THEN state := 0.0; END_IF;`,
    )}
      EXTENDED := state = 1.0; RETRACTED := state = 0.0;`,
  },
  TANK: {
    inputs: 'INFLOW, OUTFLOW, CAPACITY, START : REAL;',
    outputs: 'VOLUME, LEVEL : REAL; EMPTY, FULL : BOOL;',
    locals: INTEGRATOR,
    body: `${integrator(
      'VOLUME',
      `state := state + (REAL_TO_LREAL(INFLOW) - OUTFLOW) * ${DT};
      FULL := state >= CAPACITY;
      IF FULL THEN state := CAPACITY; END_IF;
      EMPTY := state <= 0.0;
      IF EMPTY THEN state := 0.0; END_IF;`,
    )}
      IF EMPTY THEN LEVEL := 0.0; ELSE LEVEL := LREAL_TO_REAL(state / CAPACITY); END_IF;`,
  },
  // One edge a step at most: both phases at once would have no direction.
  ENCODER: {
    inputs: 'SPEED : REAL;',
    outputs: 'A, B : BOOL; EDGES : DINT;',
    locals: 'owed : LREAL; quarter : INT;',
    body: `owed := owed + REAL_TO_LREAL(SPEED) * 4.0 * ${DT};
      IF owed > 0.999999 THEN owed := owed - 1.0; EDGES := EDGES + 1; quarter := (quarter + 1) MOD 4;
      ELSIF owed < -0.999999 THEN owed := owed + 1.0; EDGES := EDGES - 1; quarter := (quarter + 3) MOD 4;
      END_IF;
      A := quarter = 1 OR quarter = 2; B := quarter >= 2;`,
  },
};

export const REAL_TIME = 'REAL_TIME';

/** By name. A plant that declares one of these names has its own. */
export const PLANT_LIBRARY: ReadonlyMap<string, string> = new Map([
  ...Object.entries(BLOCKS).map(([name, block]) => [name, blockSource(name, block)] as const),
  ['DT', `VAR_GLOBAL CONSTANT DT : REAL := ${DT}; END_VAR`],
]);
