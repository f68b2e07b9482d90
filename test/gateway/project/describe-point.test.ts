import { describePoint } from '../../../gateway/project/describe-point';
import { VirtualGateway } from '../../support/virtual-gateway';

test('a point has the comment of its device, and a label names that device', () => {
  const gateway = new VirtualGateway('', 'VAR_GLOBAL Lamp AT %QX16 : BOOL; hidden : INT; END_VAR Lamp := TRUE;');
  const comments = new Map(Object.entries({ Y10: 'lamp', T3: 'delay', 'D0.A': 'flag', R5: 'recipe' }));
  const about = (name: string) => describePoint(gateway.point(name), { ...gateway.project, comments });
  expect(about('lamp')).toEqual({ device: 'Y10', comment: 'lamp' });
  expect(about('hidden')).toEqual({});
  expect(['TS3', 'd0.a', 'R5:dint'].map((name) => about(name).comment)).toEqual(['delay', 'flag', 'recipe']);
});
