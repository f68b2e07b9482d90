// A project that keeps every part of both real-time threads busy.

const PROJECT = `format: 1
board: sim
cpu: { scan: 1ms, watchdog: 2000ms }
programs:
  - { file: main.st }
  - { file: pin.st, run: interrupt, pointer: I0 }
  - { file: fixed.st, run: fixed, every: 5ms }
plant: plant.st
gpio:
  pins:
    X0: { line: GPIO5 }
    X1: { line: GPIO6 }
    X2: { line: GPIO17, interrupt: { pointer: I0, edge: both } }
    Y10: { line: GPIO20 }
    Y11: { line: GPIO21 }
    Y12: { line: GPIO16 }
`;

const MAIN = `VAR
  Angle, Wave : REAL;
  Text : STRING;
  Digits : STRING;
END_VAR
EI(TRUE);
UDCNT2(TRUE, X0, 32767, C0);
SPD(TRUE, X2, 100, D0);
PLSY(TRUE, 100, 0, Y10);
PWM(TRUE, 3, 10, Y11);
OUT_T(NOT TS0, TC0, 2);
INC(TS0, D1);
Y12 := SM412;
Angle := Angle + 0.01;
IF Angle > 6.28 THEN Angle := 0.0; END_IF;
SIN(TRUE, Angle, Wave);
BINDA(TRUE, REAL_TO_INT(Wave * 1000.0), Digits);
Text := CONCAT('wave ', Digits);
LEN(TRUE, Text, D2);
`;

/** Turns the encoder, and sends pulses to X2. */
const PLANT = `VAR
  Shaft : ENCODER;
END_VAR
Shaft(SPEED := 50.0, A => X0, B => X1);
X2 := Shaft.A;
`;

export const MACHINE = {
  'rungate.yaml': PROJECT,
  'main.st': MAIN,
  'pin.st': 'INC(TRUE, D3);\n',
  'fixed.st': 'INC(TRUE, D4);\n',
  'plant.st': PLANT,
};

/** Each is 0 unless its part has run: the encoder, SPD, the timer, the strings and the two interrupts. */
export const SIGNS_OF_WORK = ['CN0', 'D0', 'D1', 'D2', 'D3', 'D4'];
