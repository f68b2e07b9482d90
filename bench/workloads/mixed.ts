// A line of dosing stations, as a ladder. Each rung stands beside the same work in C.
import { cInput, input, INPUT_COUNT, lines, type Workload } from './workload';
import { cTimers } from './timers';

const [BITS_EACH, WORDS_EACH] = [64, 80];
/** Stations beyond these share their devices with earlier ones, as the device memory is no larger for a long program. */
const DEVICE_SETS = 150;
const STATIONS_IN_A_C_FUNCTION = 8;
/** The relay that makes every station write its shift report. Nothing in the program turns it on. */
export const REPORT_RELAY = 16000;

type Rung = readonly [ladder: string, c: string];

function devicesOf(station: number): { m: (at: number) => number; d: (at: number) => number } {
  const set = station % DEVICE_SETS;
  return { m: (at) => set * BITS_EACH + at, d: (at) => set * WORDS_EACH + at };
}

function rungsOf(station: number): Rung[] {
  const { m, d } = devicesOf(station);
  const [x, cX] = [input, cInput].map((spell) => (at: number) => spell(station * 13 + at * 293));
  const switches = (station * 16) % INPUT_COUNT;
  const [run, fault, dosing, high, low, ready, named] = [0, 1, 2, 3, 4, 5, 6].map(m);
  const [word, raw, status, slot, total, level, mean, percent, length, share] = [0, 1, 2, 3, 4, 6, 8, 10, 11, 12].map(
    d,
  );
  const [history, recipe, message, name] = [16, 32, 48, 60].map(d);
  const tag = `TANK ${station % 100}`;
  return [
    [
      `LD ${x(0)}, AND ${x(1)}, ANI ${x(2)}, AND ${x(3)}, OUT M${fault}`,
      `M[${fault}] = ${cX(0)} & ${cX(1)} & !${cX(2)} & ${cX(3)};`,
    ],
    [`LD ${x(4)}, OR M${run}, ANI M${fault}, OUT M${run}`, `M[${run}] = (${cX(4)} | M[${run}]) & !M[${fault}];`],
    [
      `LD M${run}, AND ${x(5)}, OUT T${station} K3, LD T${station}, OR M${low}, ANI M${high}, OUT M${dosing}`,
      `timer(${station}, M[${run}] & ${cX(5)}, 3); M[${dosing}] = (TS[${station}] | M[${low}]) & !M[${high}];`,
    ],
    [
      `LDI M${fault}, MOV K4${input(switches)} D${word}, WAND D${word} H0FFF D${raw}, MOV D${word} K4M${m(16)}`,
      `if (!M[${fault}]) { D[${word}] = gather16(X + ${switches}); D[${raw}] = D[${word}] & 0xfff;
        scatter16(M + ${m(16)}, D[${word}]); }`,
    ],
    [
      `LD M${run}, INC D${slot}, WAND H7 D${slot}, MOV D${slot} Z0, MOV D${raw} D${history}Z0,
        + D${recipe}Z0 D${raw} D${share}, D+ K3 D${total}`,
      `if (M[${run}]) { D[${slot}] = (D[${slot}] + 1) & 7; Z0 = D[${slot}]; D[${history} + Z0] = D[${raw}];
        D[${share}] = D[${recipe} + Z0] + D[${raw}]; DINT(${total}) += 3; }`,
    ],
    [
      `LD M${run}, FLT D${raw} D${level}, E* D${level} E0.0244 D${level}, E+ D${mean} D${level} D${mean},
        E* D${mean} E0.5 D${mean}, INT D${mean} D${percent}`,
      `if (M[${run}]) { REAL(${level}) = D[${raw}] * 0.0244f; REAL(${mean}) = flush((REAL(${mean}) + REAL(${level})) * 0.5f);
        D[${percent}] = nearest(REAL(${mean})); }`,
    ],
    [`LDE> D${mean} E80, OUT M${high}`, `M[${high}] = REAL(${mean}) > 80;`],
    [`LD< D${percent} K20, AND M${run}, OUT M${low}`, `M[${low}] = (D[${percent}] < 20) & M[${run}];`],
    [
      `LD M${dosing}, OR M${m(17)}, ANI M${m(18)}, LD M${m(19)}, AND M${run}, ORB, OUT M${ready}`,
      `M[${ready}] = ((M[${dosing}] | M[${m(17)}]) & !M[${m(18)}]) | (M[${m(19)}] & M[${run}]);`,
    ],
    [`LD M${run}, BMOV D${history} D${recipe} K12`, `if (M[${run}]) memmove(D + ${recipe}, D + ${history}, 24);`],
    [
      `LD M${fault}, FMOV K0 D${history} K8, RST D${slot}`,
      `if (M[${fault}]) { memset(D + ${history}, 0, 16); D[${slot}] = 0; }`,
    ],
    [`LD M${low}, $MOV " LOW" D${name}`, `if (M[${low}]) put(TEXT(${name}), " LOW");`],
    [`LDI M${low}, $MOV " NORMAL" D${name}`, `if (!M[${low}]) put(TEXT(${name}), " NORMAL");`],
    [
      `LD M${run}, $+ "${tag}" D${name} D${message}, LEN D${message} D${length}`,
      `if (M[${run}]) { join(TEXT(${message}), "${tag}", TEXT(${name})); D[${length}] = strlen(TEXT(${message})); }`,
    ],
    [`LD$= D${name} " LOW", OUT M${named}`, `M[${named}] = strcmp(TEXT(${name}), " LOW") == 0;`],
    [`LDI M${fault}, MOV K2M${run} D${status}`, `if (!M[${fault}]) D[${status}] = gather8(M + ${run});`],
  ];
}

/** What a station does once a shift. Most of these instructions are written in TypeScript. */
function reportOf(station: number): string {
  const { d } = devicesOf(station);
  return `LD M${REPORT_RELAY}, WSUM D${d(16)} D${d(64)} K8, MAX D${d(16)} D${d(66)} K8, BINDA D${d(10)} D${d(70)},
    SIN D${d(8)} D${d(74)}, D/ D${d(64)} K8 D${d(76)}`;
}

const listOf = (rungs: string[]): string[] => rungs.flatMap((rung) => rung.split(/,\s+/));
const stationList = (station: number): string[] => listOf(rungsOf(station).map(([ladder]) => ladder));
const stationsIn = (steps: number): number => Math.ceil(steps / stationList(0).length);

const C_SUPPORT = `int16_t Z0;
  #define DINT(n) (*(int32_t *)(D + (n)))
  #define REAL(n) (*(float *)(D + (n)))
  #define TEXT(n) ((char *)(D + (n)))
  #define INLINE static inline __attribute__((always_inline))
  INLINE unsigned gather8(const uint8_t *bits) { return *(uint64_t *)bits * 0x0102040810204080 >> 56; }
  INLINE unsigned gather16(const uint8_t *bits) { return gather8(bits) | gather8(bits + 8) << 8; }
  INLINE void scatter4(uint8_t *bits, unsigned value) { *(uint32_t *)bits = (value & 15) * 0x204081 & 0x01010101; }
  INLINE void scatter16(uint8_t *bits, unsigned value) {
    scatter4(bits, value); scatter4(bits + 4, value >> 4); scatter4(bits + 8, value >> 8); scatter4(bits + 12, value >> 12);
  }
  INLINE float flush(float value) { return fabsf(value) < 0x1p-126f ? 0 : value; }
  INLINE int nearest(double value) { return value + copysign(0.5, value); }
  INLINE void put(char *to, const char *text) { size_t length = strlen(text); memcpy(to, text, length + 1); to[length | 1] = 0; }
  INLINE void join(char *to, const char *first, const char *second) {
    size_t length = stpcpy(stpcpy(to, first), second) - to;
    to[length | 1] = 0;
  }`;

export function mixed(steps: number): Workload {
  const stations = stationsIn(steps);
  const parts = Math.ceil(stations / STATIONS_IN_A_C_FUNCTION);
  const cOf = (station: number): string =>
    station < stations
      ? rungsOf(station)
          .map(([, c]) => c)
          .join('\n')
      : '';
  const part = (at: number): string => lines(STATIONS_IN_A_C_FUNCTION, (n) => cOf(at * STATIONS_IN_A_C_FUNCTION + n));
  return {
    name: `A mixed ladder of ${steps.toLocaleString('en')} steps`,
    file: 'main.il',
    source: lines(stations, (station) => stationList(station).join('\n')),
    // gcc's time grows faster than a function does.
    c: `${cTimers(stations)}
      ${C_SUPPORT}
      ${lines(parts, (at) => `__attribute__((noinline)) static void part${at}(void) {\n${part(at)}\n}`)}
      void scan(void) { ${lines(parts, (at) => `part${at}();`)} }`,
  };
}

const withReport = (station: number): string => [...stationList(station), ...listOf([reportOf(station)])].join('\n');

const settings = (...files: string[]): string =>
  `format: 1\nboard: sim\ncpu: {scan: 1ms, watchdog: 2000ms, devices: {M: 16384}}\nprograms: ${JSON.stringify(files.map((file) => ({ file })))}\n`;

/** The ladder of 10,000 steps for a gateway, with each station's report behind `REPORT_RELAY`. */
export function mixedProject(): Record<string, string> {
  return { 'rungate.yaml': settings('main.il'), 'main.il': lines(stationsIn(10_000), withReport) };
}

/** The same with a program that stirs the inputs, and asks for the reports in every other half second. */
export function stirredMixedProject(): Record<string, string> {
  const stir = `LD SM400, RND D12200, FMOV D12200 K4X0 K${INPUT_COUNT / 16}, LD SM412, OUT M${REPORT_RELAY}`;
  return { ...mixedProject(), 'rungate.yaml': settings('stir.il', 'main.il'), 'stir.il': listOf([stir]).join('\n') };
}

/** Each is 0 until a report has run. */
export const SIGNS_OF_REPORTS = ['D67', 'D70'];
