// The projects of three gateways that each write blocks for the other two, and check theirs for tearing.
import { freePorts } from '../../../bench/support/free-ports';
import { temporaryProject } from '../../support/gateway';

export const NUMBERS = [1, 2, 3];
export const TIMEOUT_MS = 1000;
/** The first fits one request. The second takes three, so only a snapshot keeps it whole. */
const [SHORT, LONG] = [400, 2000];

/** What a CPU's program knows of CPU `n`. */
export const about = (n: number) => ({
  ready: `SM${219 + n}`,
  lost: `SM${239 + n}`,
  /** Scans that saw a new counter, and scans that saw words of two counters. */
  fresh: `D${100 + 10 * n}:dint`,
  torn: `D${102 + 10 * n}:dint`,
});

/** Makes a CPU end its long block with the counter of the scan before. */
export const TEAR = 'M0';

const unit = (n: number) => `H3E${n - 1}`;

const writing = (self: number) => `
LD SM400
INC D0
FMOV D0 D1000 K${LONG}
LD ${TEAR}
DEC D${1000 + LONG - 1}
LD SM400
TO ${unit(self)} K2048 D1000 K${SHORT}
TO ${unit(self)} K10000 D1000 K${LONG}`;

// SER counts the words that equal the first.
const checking = (n: number) => `
LD ${about(n).ready}
FROM ${unit(n)} K2048 D4000 K${SHORT}
FROM ${unit(n)} K10000 D${4000 + SHORT} K${LONG}
SER D4000 D4000 D10 K${SHORT + LONG}
LD ${about(n).ready}
AND<> D11 K${SHORT + LONG}
DINC D${102 + 10 * n}
LD ${about(n).ready}
AND<> D4000 D${104 + 10 * n}
DINC D${100 + 10 * n}
MOV D4000 D${104 + 10 * n}`;

/** M10 starts a transfer with CPU 3. D20 is its status, D22 counts its completions, and D23 those with an error. */
const transferring = (instruction: string) => `
LD M10
MOV K1 D21
${instruction}
RST M10
LD M20
INC D22
LD M21
INC D23`;

const TRANSFERS = {
  1: transferring('D.DDWR H3E2 D20 D30 D500 M20'),
  2: transferring('D.DDRD H3E2 D20 D500 D30 M20'),
  3: '',
};

export async function threeProjects() {
  const ports = await freePorts(NUMBERS.length);
  return NUMBERS.map((self) => {
    const others = NUMBERS.filter((n) => n !== self);
    const ranges = `[G2048-G${2047 + SHORT}, G10000-G${9999 + LONG}]`;
    return temporaryProject({
      'rungate.yaml': `
format: 1
board: sim
# A scan that waited for a frozen peer would meet the watchdog first.
cpu: {scan: 2ms, watchdog: ${TIMEOUT_MS - 100}ms}
programs: [main.il]
servers: {mc: {port: ${ports[self - 1]}, write: true}, web: {port: 0}}
cpus:
  self: ${self}
  every: 5ms
  timeout: ${TIMEOUT_MS}ms
  peers:
${others.map((n) => `    ${n}: {url: "mc://127.0.0.1:${ports[n - 1]}", ranges: ${ranges}}`).join('\n')}`,
      'main.il': [writing(self), ...others.map(checking), TRANSFERS[self], '\nEND\n'].join(''),
    });
  });
}
