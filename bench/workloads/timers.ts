import { cInput, input, lines, type Workload } from './workload';

const COUNT = 200;
const time = (at: number): number => 1 + (at % 4);
const count = (at: number): number => 50 + 100 * at;

export const cTimers = (timers: number): string => `uint8_t TS[${timers}], TC[${timers}];
  int16_t TN[${timers}];
  uint32_t rest[${timers}];

  static inline void timer(int n, uint8_t on, int16_t set) {
    if (!on) { TS[n] = 0; TN[n] = 0; rest[n] = 0; }
    else if (!TS[n]) {
      if (TC[n] && TN[n] < set && (rest[n] += step_us) >= 100000) {
        int value = TN[n] + rest[n] / 100000;
        TN[n] = value < set ? value : set;
        rest[n] %= 100000;
      }
      TS[n] = TN[n] >= set;
    }
    TC[n] = on;
  }`;

export const timers: Workload = {
  name: '200 timers and 200 counters',
  file: 'main.st',
  source: lines(
    COUNT,
    (at) =>
      `OUT_T(${input(at)}, TC${at}, ${time(at)}); OUT_C(TS${at}, CC${at}, ${count(at)}); M${at} := CS${at}; D${at} := CN${at};`,
  ),
  c: `${cTimers(COUNT)}
  uint8_t CS[${COUNT}], CC[${COUNT}];
  int16_t CN[${COUNT}];

  static inline void counter(int n, uint8_t on, int16_t set) {
    if (on && !CS[n]) {
      if (!CC[n] && CN[n] < set) CN[n]++;
      CS[n] = CN[n] >= set;
    }
    CC[n] = on;
  }

  void scan(void) {
  ${lines(COUNT, (at) => `timer(${at}, ${cInput(at)}, ${time(at)}); counter(${at}, TS[${at}], ${count(at)}); M[${at}] = CS[${at}]; D[${at}] = CN[${at}];`)}
  }`,
};
