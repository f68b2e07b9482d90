import { boundary, fails, normal, stepped } from '../../support/instruction-cases';

const routed = {
  routing: {
    routes: [
      { to: 3, network: 1, station: 2 },
      { to: 239, network: 239, station: 125 },
    ],
  },
};
const onEdge = (lines: string) => `LD M0\n${lines}\nLD SM400\nS.RTREAD D0 D10`;
const written = (to: number, route: number[]) => [
  { set: { M0: 0 } },
  { scan: 1 },
  { set: { M0: 1, D0: [to, ...route] } },
  { scan: 1 },
];

export default [
  normal('S.RTREAD K3 D0', {}, { D0: [1, 2, 0] }, routed),
  normal('S.RTREAD D5 D0', { D5: 4 }, { D0: [0, 0, 0] }, routed),
  boundary('S.RTREAD K239 D12285', {}, { D12285: [239, 125, 0] }, routed),
  boundary('S.RTREAD K1 D0', {}, { D0: [0, 0, 0] }),
  fails('S.RTREAD K3 K2M0', {}, 4004),
  ...[0, 240, -1].map((D5) => fails('S.RTREAD D5 D0', { D5 }, 4100)),
  fails('S.RTREAD K3 D12285Z0', { Z0: 1 }, 4101),
  fails('S.RTREAD D12287Z0 D0', { Z0: 1 }, 4101),

  normal('S.RTWRITE K3 D0', { D0: [1, 2, 99] }, {}),
  boundary('S.RTWRITE K239 D0', { D0: [239, 120] }, {}),
  fails('S.RTWRITE K3 K4M1', {}, 4004),
  ...[0, 240, -1].map((D5) => fails('S.RTWRITE D5 D0', { D5, D0: [1, 1] }, 4100)),
  ...[
    [0, 1],
    [240, 1],
    [257, 1],
    [1, 0],
    [1, 121],
    [1, 126],
    [1, -1],
  ].map((D0) => fails('S.RTWRITE K3 D0', { D0 }, 4100, routed)),
  fails('S.RTWRITE K4 D0', { D0: [0, 0] }, 4100, routed),
  fails('S.RTWRITE K3 D12285Z0', { Z0: 1 }, 4101),
  fails('S.RTWRITE D12287Z0 D0', { Z0: 1, D0: [1, 1] }, 4101),

  stepped(
    'a route is added, changed and deleted, outlasts STOP, and is as the project says after a restart',
    { 'S.RTWRITE': ['normal'] },
    {
      ...routed,
      list: onEdge('SP.RTWRITE D0 D1'),
      steps: [
        { set: { D0: 1 } },
        ...written(7, [2, 5, 99]),
        { expect: { D10: [2, 5, 0] } },
        ...written(7, [4, 125]),
        { expect: { D10: [4, 125, 0] } },
        ...written(3, [0, 0]),
        { expect: { D10: [0, 0, 0] } },
        { set: { M0: 0, D0: 7 } },
        { mode: 'stop' },
        { mode: 'run' },
        { scan: 1 },
        { expect: { D10: [4, 125, 0] } },
        { restart: true },
        { set: { D0: 7 } },
        { scan: 1 },
        { expect: { D10: [0, 0, 0] } },
        { set: { D0: 3 } },
        { scan: 1 },
        { expect: { D10: [1, 2, 0] } },
      ],
    },
  ),
  stepped(
    'a full table takes a change, and no further route',
    { 'S.RTWRITE': [4100] },
    {
      cpu: { on_error: 'continue' },
      routing: { routes: Array.from({ length: 238 }, (_, at) => ({ to: at + 2, network: 1, station: 2 })) },
      list: onEdge('SP.RTWRITE D0 D1'),
      steps: [
        { set: { D0: 1 } },
        ...written(9, [1, 3]),
        { expect: { D10: [1, 3], SM0: 0 } },
        ...written(1, [1, 3]),
        { expect: { D10: [0, 0], SM0: 1, SD0: 4100 } },
      ],
    },
  ),
];
