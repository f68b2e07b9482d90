import { stepped } from '../../../support/instruction-cases';
import { LINKS } from '../../../support/links';

const setting = {
  links: LINKS,
  modules: [
    { name: 'plain', at: 'X10' },
    {
      name: 'smart',
      at: 'X20',
      buffer: 8,
      auto_refresh: [
        { g: 0, to: 'D100' },
        { g: 1, from: 'D101' },
      ],
    },
  ],
};

/** The program spoils an input of each network, and notes what is there after the refresh. */
const restores = (call: string, expected: number[]) => ({
  ...setting,
  st: `W1060 := 0; W10 := 0; X1060 := FALSE; ${call}; D0 := W1060; D1 := W10; D2 := K1X1060;`,
  steps: [{ set: { W1060: 11, W10: 22, X1060: 1 } }, { scan: 1 }, { expect: { D0: expected } }],
});

export default [
  stepped('S_ZCOM_J refreshes only its network', { 'S.ZCOM': ['normal'] }, restores('S_ZCOM_J(TRUE, 2)', [11, 0, 1])),
  stepped('SP_ZCOM_J refreshes B and W', { 'S.ZCOM': ['boundary'] }, restores('SP_ZCOM_J(TRUE, 6)', [0, 22, 0])),
  stepped('S_ZCOM_U finds a network by its head address', {}, restores('S_ZCOM_U(TRUE, 8)', [11, 0, 1])),
  stepped('SP_ZCOM_U does nothing while its command is off', {}, restores('SP_ZCOM_U(FALSE, 8)', [0, 0, 0])),
  stepped(
    'S.ZCOM does the auto refresh of an intelligent module',
    {},
    {
      ...setting,
      list: 'LD SM400\nMOV K5 U2\\G0\nMOV K6 D101\nS.ZCOM U2\nMOV D100 D0\nMOV U2\\G1 D1',
      steps: [{ scan: 1 }, { expect: { D0: [5, 6] } }],
    },
  ),
  stepped(
    'a list tells J from U',
    {},
    {
      ...setting,
      list: 'LD SM400\nMOV K0 W10\nS.ZCOM J6\nMOV W10 D0\nMOV K0 W10\nSP.ZCOM U0A\nMOV W10 D1',
      steps: [{ set: { W10: 22 } }, { scan: 1 }, { expect: { D0: [22, 22] } }],
    },
  ),
  ...['S_ZCOM_J(TRUE, 8)', 'S_ZCOM_U(TRUE, 6)', 'S_ZCOM_U(TRUE, 1)', 'S_ZCOM_U(TRUE, 0)'].map((call) =>
    stepped(
      `${call} finds nothing to refresh`,
      { 'S.ZCOM': [4102] },
      {
        ...setting,
        st: `${call};`,
        steps: [{ scan: 1 }, { expect: { SM0: 1, SD0: 4102 } }],
      },
    ),
  ),
];
