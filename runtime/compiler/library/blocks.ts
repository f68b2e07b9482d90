// The standard function blocks, in Structured Text. None can raise an error.
import { foldName } from '../../language/syntax';

export interface StandardBlock {
  readonly inputs: string;
  readonly outputs: string;
  readonly locals?: string;
  readonly body: string;
  /** Holds only when the body would change nothing that is read again. The call is then skipped. */
  readonly atRest?: string;
  /** The locals that hold an input's last value, to find its rising edge. */
  readonly edges?: readonly string[];
  readonly fallingEdges?: readonly string[];
}

/** GX Works2's names for parameters. Each also may have an underscore before it. */
export const PARAMETER_ALIASES: Readonly<Record<string, readonly string[]>> = {
  R: ['RESET'],
  R1: ['RESET1'],
  S: ['SET'],
  S1: ['SET1'],
  LD: ['LOAD'],
};

// A call adds the time since the last call, but never more than this scan took. So a second call in one scan adds
// nothing, and neither does a stop, a restart or a stretch of scans without a call.
const ADVANCE = `
  passed := NOW_MS - seenAt;
  IF passed < T#0ms OR passed > DINT_TO_TIME(STEP_US / 1000 + BOOL_TO_DINT(STEP_US MOD 1000 > 0)) THEN
    passed := DINT_TO_TIME(STEP_US / 1000);
  END_IF;
  IF ET >= PT OR passed >= PT - ET THEN ET := MAX(PT, T#0ms); timing := FALSE; ELSE ET := ET + passed; END_IF;`;
const START = 'ET := T#0ms; timing := PT > T#0ms;';

function timer(settled: string, logic: string, edges?: string[]): StandardBlock {
  return {
    inputs: 'IN : BOOL; PT : TIME;',
    outputs: 'Q : BOOL; ET : TIME;',
    locals: 'timing, wasOn : BOOL; seenAt, passed : TIME;',
    body: `IF timing THEN ${ADVANCE} END_IF; ${logic} wasOn := IN; seenAt := NOW_MS;`,
    atRest: `NOT (timing OR (IN XOR wasOn)) AND ${settled}`,
    edges,
  };
}

const TON = timer(
  'Q = IN AND (IN OR ET = T#0ms)',
  `
  IF NOT IN THEN ET := T#0ms; timing := FALSE; ELSIF NOT wasOn THEN ${START} END_IF;
  Q := IN AND NOT timing;`,
);
const TOF = timer(
  'Q = IN AND (NOT IN OR ET = T#0ms)',
  `
  IF IN THEN ET := T#0ms; timing := FALSE; ELSIF wasOn THEN ${START} END_IF;
  Q := IN OR timing;`,
);
const TP = timer(
  'NOT Q AND (IN OR ET = T#0ms)',
  `IF NOT timing AND NOT IN THEN ET := T#0ms; ELSIF NOT timing AND NOT wasOn THEN ${START} END_IF;
  Q := timing;`,
  ['wasOn'],
);

const NO_EDGE = 'NOT (Q OR (CLK XOR wasOn))';

const BLOCKS: Readonly<Record<string, StandardBlock>> = {
  TON,
  TOF,
  TP,
  TON_HIGH: TON,
  TOF_HIGH: TOF,
  TP_HIGH: TP,
  CTU: {
    inputs: 'CU, R : BOOL; PV : INT;',
    outputs: 'Q : BOOL; CV : INT;',
    locals: 'wasUp : BOOL;',
    edges: ['wasUp'],
    body: `IF R THEN CV := 0; ELSIF CU AND NOT wasUp AND CV < 32767 THEN CV := CV + 1; END_IF;
      wasUp := CU; Q := CV >= PV;`,
    atRest: 'NOT (R OR (CU XOR wasUp) OR (Q XOR CV >= PV))',
  },
  CTD: {
    inputs: 'CD, LD : BOOL; PV : INT;',
    outputs: 'Q : BOOL; CV : INT;',
    locals: 'wasDown : BOOL;',
    edges: ['wasDown'],
    body: `IF LD THEN CV := PV; ELSIF CD AND NOT wasDown AND CV > 0 THEN CV := CV - 1; END_IF;
      wasDown := CD; Q := CV <= 0;`,
    atRest: 'NOT (LD OR (CD XOR wasDown) OR (Q XOR CV <= 0))',
  },
  CTUD: {
    inputs: 'CU, CD, R, LD : BOOL; PV : INT;',
    outputs: 'QU, QD : BOOL; CV : INT;',
    locals: 'wasUp, wasDown, up, down : BOOL;',
    edges: ['wasUp', 'wasDown'],
    body: `up := CU AND NOT wasUp; down := CD AND NOT wasDown; wasUp := CU; wasDown := CD;
      IF R THEN CV := 0;
      ELSIF LD THEN CV := PV;
      ELSIF up AND NOT down AND CV < 32767 THEN CV := CV + 1;
      ELSIF down AND NOT up AND CV > 0 THEN CV := CV - 1;
      END_IF;
      QU := CV >= PV; QD := CV <= 0;`,
  },
  R_TRIG: {
    inputs: 'CLK : BOOL;',
    outputs: 'Q : BOOL;',
    locals: 'wasOn : BOOL;',
    edges: ['wasOn'],
    body: 'Q := CLK AND NOT wasOn; wasOn := CLK;',
    atRest: NO_EDGE,
  },
  F_TRIG: {
    inputs: 'CLK : BOOL;',
    outputs: 'Q : BOOL;',
    locals: 'wasOn : BOOL;',
    fallingEdges: ['wasOn'],
    body: 'Q := wasOn AND NOT CLK; wasOn := CLK;',
    atRest: NO_EDGE,
  },
  SR: { inputs: 'S1, R : BOOL;', outputs: 'Q1 : BOOL;', body: 'Q1 := S1 OR Q1 AND NOT R;' },
  RS: { inputs: 'S, R1 : BOOL;', outputs: 'Q1 : BOOL;', body: 'Q1 := (S OR Q1) AND NOT R1;' },
};

function withEnable(block: StandardBlock): StandardBlock {
  return {
    ...block,
    inputs: `EN : BOOL := TRUE; ${block.inputs}`,
    outputs: `${block.outputs} ENO : BOOL;`,
    body: `ENO := EN; IF EN THEN ${block.body} END_IF;`,
    atRest: block.atRest && `EN AND ENO AND ${block.atRest}`,
  };
}

export const STANDARD_BLOCKS: ReadonlyMap<string, StandardBlock> = new Map(
  Object.entries(BLOCKS).flatMap(([name, block]): [string, StandardBlock][] => [
    [name, block],
    [`${name}_E`, withEnable(block)],
  ]),
);

export function blockSource(name: string, { inputs, outputs, locals = '', body, atRest }: StandardBlock): string {
  return `FUNCTION_BLOCK ${foldName(name)}
    VAR_INPUT ${inputs} END_VAR VAR_OUTPUT ${outputs} END_VAR VAR ${locals} END_VAR
    ${atRest ? `IF ${atRest} THEN RETURN; END_IF;` : ''}
    ${body}
    END_FUNCTION_BLOCK`;
}
