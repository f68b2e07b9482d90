// The busy machine, with a list that runs instructions of every family in each scan, but for those that need a
// network, another CPU or a file.
import { MACHINE, SIGNS_OF_WORK } from './machine';

/** D100 counts from 0 to 255, and D110 on are a table. By the folder or file of `runtime/instructions/`. */
const FAMILIES = {
  sequence: 'SET F1, RST F1, FF M1, OUTH T5 K9',
  basic: `INC D100, WAND HFF D100, BMOV D110 D111 K7, MOV D100 D110, FLT D100 D120, E* D120 E0.37 D120, BCD D100 D122,
    B+ D122 H12 D123, BK+ D110 K1 D130 K8, BKCMP< D110 D130 M16 K8, BXCH D130 D140 K4, D* D110 K99999 D146`,
  conversion: 'ECON D120 D150, DINTD D150 D154, BKBCD D110 D160 K8, BKBIN D160 D410 K8, GRY D100 D168',
  bits: 'ROL D170 K3, SFTBL M32 K16 K3, SFTWR D130 K8 K2, BKRST M48 K16, BKXOR D110 H55 D172 K8',
  data: `SER D100 D110 D180 K8, MAX D110 D182 K8, DWSUM D110 D186 K4, MEAN D110 D190 K8, DECO D100 M64 K4,
    SEG D100 D191, WTOB D110 D192 K4, SORT D130 K8 K8 M80 D198`,
  tables: 'FIFW D100 D200, FIFR D210 D200, LIMIT K5 K200 D100 D211',
  strings: `DBINDA D146 D220, DDABIN D220 D228, $+ "LOT " D220 D230, RIGHT D230 D240 K4, INSTR "1" D230 D244 K1,
    MOV K0 D246, MOV K10 D247, MOV K3 D248, ESTR D120 D246 D250, EVAL D250 D258, ASC D110 D260 K4`,
  maths: 'SIN D120 D270, ATAND D150 D272, SQR D120 D276, POW D120 E1.5 D278, RND D280, BSQR D122 D282',
  clock: 'DATERD D290, SECOND D293 D298, HOUR D298 D300, DATE+ D293 D300 D303',
  control: 'WDT, RFS X0 K16, ZPUSH D310, ZPOP D310, RBMOV D110 R0 K8, ZRRDB K3 D340',
  machine: 'TTMR D350 K0, RAMP K0 K100 D352 K50 M90, TIMCHK D356 K5 M92',
  flow: 'CALL P1 D100',
  'buffer-memory': 'TO H4 K0 D110 K4, FROM H4 K0 D360 K4',
  surroundings: 'UNIRD H4 D370 K1, TYPERD H4 D372, UMSG "Running"',
  routing: 'S.RTREAD K3 D390',
};

const LIST = [
  ...Object.values(FAMILIES).flatMap((rung) => ['LD SM400', ...rung.split(/,\s+/)]),
  ...['FEND', 'P1', 'LD SM400', 'MOV FD0 D400', 'RET'],
];

export const EVERY_FAMILY = {
  ...MACHINE,
  'rungate.yaml': `${MACHINE['rungate.yaml'].replace('programs:\n', '$&  - { file: families.il }\n')}modules: [{ name: unit, at: X40, buffer: 16 }]\n`,
  'families.il': LIST.join('\n'),
};

/** Each is 0 unless its part has run. */
export const SIGNS_OF_FAMILIES = [...SIGNS_OF_WORK, 'D290', 'D360', 'D400'];
