// A network of remote stations at X80, and one of gateways at XA0, for cases on the virtual clock.
export const FIELD = {
  network: 2,
  at: 'X80',
  stations: [
    {
      station: 4,
      online: 'M900',
      rx: ['X1060-X107F', 'M2000-M2007'],
      ry: [{ from: 'Y1060-Y107F' }, { from: 'M2100-M2107', safe: 1 }],
      rwr: 'W1060-W106F',
      rww: [{ from: 'W1160-W116F', safe: 50 }, 'W1200-W1203'],
    },
    { station: 120, rx: 'X1080-X1087', rwr: 'W1070', on_loss: 'hold' },
  ],
};

export const LINE = {
  network: 6,
  at: 'XA0',
  self: 1,
  stations: [
    { station: 1, b: 'B0-B1F', w: 'W0-WF' },
    { station: 17, name: 'press', b: 'B20-B3F', w: 'W10-W1F' },
  ],
};

export const LINKS = [FIELD, LINE];
