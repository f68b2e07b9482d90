import { scenario } from '../../support/scenario';

scenario('nothing turns off the outputs of a lost module until it is back', {
  st: 'Y0 := M0; Y20 := M0; Y41 := TRUE; Y49 := SM402;',
  modules: [
    { name: 'io', at: 'X20' },
    { name: 'da', at: 'X40', profile: 'q62da', channels: [{ holding: 0 }] },
  ],
  plant: { st: 'VAR_GLOBAL lamp, pump : BOOL; speed : INT; END_VAR lamp := Y0; pump := Y20; speed := U4\\G1;' },
  steps: [
    ...[
      { set: { M0: 1, 'U4\\G0': 0, 'U4\\G1': 2000 } },
      { scan: 5 },
      { expect: { 'plant.speed': 2000 } },
      { disconnect: 'io' },
      { disconnect: 'da' },
    ],
    ...[{ set: { M0: 0, 'U4\\G1': 0 } }, { scan: 3 }, { restart: true }, { scan: 3 }],
    { expect: { 'plant.lamp': 0, 'plant.pump': 1, 'plant.speed': 2000 } },
    ...[{ reconnect: 'io' }, { reconnect: 'da' }, { scan: 3 }, { expect: { 'plant.pump': 0, 'plant.speed': 0 } }],
  ],
});
