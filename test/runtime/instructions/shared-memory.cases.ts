import { boundary, fails, normal, stepped } from '../../support/instruction-cases';
import { list } from '../../support/waveforms';

const peers = { 2: 'mc://127.0.0.1:5008' };
const TWO = { cpus: { self: 1, peers, auto_refresh: [{ g: 3000, count: 2, from: 'W0' }] } };
const NARROW = { cpus: { self: 1, peers: { 2: { url: peers[2], ranges: 'G2048-G2049' } } } };

export default [
  normal('FROM H3E1 H800 D0 K2', { 'U3E1\\G2048': [5, -6] }, { D0: [5, -6] }, TWO),
  normal('FROM H3E0 K10000 D0 K2', { 'U3E0\\G10000': [5, -6] }, { D0: [5, -6] }, TWO),
  boundary('FROM H3E1 K4095 D0 K1', { 'U3E1\\G4095': 9 }, { D0: 9 }, TWO),
  boundary('FROM H3E1 D5 D0 K1', { D5: 24335, 'U3E1\\G24335': 9 }, { D0: 9 }, TWO),
  boundary('DFRO H3E1 K24334 D0 K1', { 'U3E1\\G24334:dint': 80000 }, { 'D0:dint': 80000 }, TWO),
  normal('TO H3E0 K2048 D0 K2', { D0: [5, -6] }, { 'U3E0\\G2048': [5, -6] }, TWO),
  boundary('DTO H3E0 K24332 K-80000 K2', {}, { 'U3E0\\G24332:dint': [-80000, -80000] }, TWO),
  boundary('TO H3E1 K10000 K7 K1', {}, { 'U3E1\\G10000': 0 }, TWO),
  ...['FROM', 'DFRO'].flatMap((name) => [
    fails(`${name} H3E2 K2048 D0 K1`, {}, 2110, TWO),
    fails(`${name} H3E0 K2048 D0 K1`, {}, 2110),
    fails(`${name} H3E1 K4097 D0 K1`, {}, 4101, TWO),
    fails(`${name} H3E1 K24335 D0 K2`, {}, 4101, TWO),
    fails(`${name} H3E1 K2048 D12287 K2`, {}, 4101, TWO),
    fails(`${name} H3E1 D5 D0 K1`, { D5: 2050 }, 4101, NARROW),
  ]),
  ...['TO', 'DTO'].flatMap((name) => [
    fails(`${name} H3E2 K2048 D0 K1`, {}, 2110, TWO),
    fails(`${name} H3E0 K4095 D0 K2`, {}, 4101, TWO),
    fails(`${name} H3E0 K24336 D0 K1`, {}, 4101, TWO),
    fails(`${name} H3E0 K2047 D0 K1`, {}, 4111, TWO),
    fails(`${name} H3E0 K9999 D0 K1`, {}, 4111, TWO),
    fails(`${name} H3E0 K2999 D0 K2`, {}, 4111, TWO),
    fails(`${name} H3E1 K2048 D0 K1`, {}, 4112, TWO),
  ]),
  boundary('S.TO H3E0 K2048 D0 K0 M0', {}, { M0: 0, 'U3E0\\G2048': 0 }, TWO),
  fails('S.TO H3E2 K2048 D0 K1 M0', {}, 2110, TWO),
  fails('S.TO H3E0 K2048 D0 K1 M0', {}, 4004, { ...TWO, cpu: { local: 'M0-M9', on_error: 'continue' } }),
  fails('S.TO H3E4 K2048 D0 K1 M0', {}, 4100, TWO),
  fails('S.TO H3E0 K2048 D0 K2049 M0', {}, 4101, TWO),
  fails('S.TO H3E0 K10000 D0 K1 M0', {}, 4101, TWO),
  fails('S.TO H3E0 K4095 D0 K2 M0', {}, 4101, TWO),
  fails('S.TO H3E0 K2048 D12287 K2 M0', {}, 4101, TWO),
  fails('S.TO H3E0 K511 D0 K1 M0', {}, 4111, TWO),
  fails('S.TO H3E0 K3001 D0 K1 M0', {}, 4111, TWO),
  fails('S.TO H3E1 K2048 D0 K1 M0', {}, 4112, TWO),
  stepped(
    'only the first S.TO of a scan writes, and its bit is on for the next scan',
    { 'S.TO': ['normal'] },
    {
      ...TWO,
      list: list('LD M0, SP.TO H3E0 K4094 D0 K2 D9.9, SP.TO H3E0 K2048 D0 K2 M2, LD D9.9, INC D10'),
      steps: [
        { set: { D0: [5, -6], D9: 1, M0: 1 } },
        { scan: 1 },
        { expect: { 'U3E0\\G4094': [5, -6], 'U3E0\\G2048': 0, D9: 0x201, M2: 0, D10: 0 } },
        { scan: 3 },
        { expect: { D9: 1, D10: 1 } },
      ],
    },
  ),
];
