(* The machine around main.st, for `rungate run --sim` and the scenarios: see docs/plant.md.
   It runs every millisecond, and knows the X and Y labels of main.st by their names. *)

VAR_GLOBAL
  (* Faults, for a scenario to set *)
  Jammed : BOOL;
  PipeBlocked : BOOL;
  SupplyShut : BOOL;

  (* What really happened, whatever the controller believes *)
  InBottle : REAL; (* ml, at the filler *)
  Spilt : REAL; (* ml *)
  Good : DINT; (* Bottles that left the capper full and tight *)
  Bad : DINT;
END_VAR

VAR CONSTANT
  PITCH : DINT := 100; (* Encoder edges from pocket to pocket *)
  FILLER : INT := 2;
  CAPPER : INT := 3;
  VALVE_FLOW : REAL := 500.0; (* ml/s *)
  STEPS_TO_SEAT_A_CAP : INT := 10;
END_VAR

TYPE
  Pocket : STRUCT
    HasBottle : BOOL;
    Ml : REAL;
    CapSteps : INT;
  END_STRUCT;
END_TYPE

VAR
  Belt : ENCODER;
  Meter : ENCODER;
  Product : TANK; (* ml *)
  Heat : LAG; (* degC *)
  Chuck : R_TRIG;
  Operator : TON;

  Pockets : ARRAY[0..CAPPER] OF Pocket := [(HasBottle := TRUE), (HasBottle := TRUE)];
  NoBottle : Pocket;
  NextPocketAt : DINT := PITCH / 2;
  PocketsFed : INT;
  AtStations : BOOL;
  Pouring : REAL; (* ml/s *)
  Supply : REAL;
  i : INT;
END_VAR

(* Under --sim somebody presses Start, once, just after power-on. In a scenario nobody does. *)
Operator(IN := REAL_TIME, PT := T#400ms);
StartButton := Operator.ET > T#200ms AND NOT Operator.Q;
StopCircuit := TRUE;

(* ---- Conveyor: one pocket a second ---- *)

Belt(SPEED := SEL(Conveyor AND NOT Jammed, 0.0, 25.0), A => Encoder[0], B => Encoder[1]);

IF Belt.EDGES >= NextPocketAt THEN
  NextPocketAt := NextPocketAt + PITCH;
  IF Pockets[CAPPER].HasBottle THEN
    IF ABS(Pockets[CAPPER].Ml - 500.0) <= 50.0 AND Pockets[CAPPER].CapSteps >= STEPS_TO_SEAT_A_CAP THEN
      Good := Good + 1;
    ELSE
      Bad := Bad + 1;
    END_IF;
  END_IF;
  FOR i := CAPPER TO 1 BY -1 DO
    Pockets[i] := Pockets[i - 1];
  END_FOR;
  (* Every seventh pocket comes empty, and the line must not fill it. *)
  PocketsFed := (PocketsFed + 1) MOD 7;
  Pockets[0] := NoBottle;
  Pockets[0].HasBottle := PocketsFed <> 0;
END_IF;

AtStations := ABS(NextPocketAt - PITCH / 2 - Belt.EDGES) < PITCH / 4;
BottleAtFiller := AtStations AND Pockets[FILLER].HasBottle;

(* ---- Filler and capper ---- *)

Pouring := SEL(FillValve AND NOT PipeBlocked AND NOT Product.EMPTY, 0.0, VALVE_FLOW);
Meter(SPEED := Pouring / 10.0, A => FlowMeter[0]);
IF BottleAtFiller THEN
  Pockets[FILLER].Ml := Pockets[FILLER].Ml + Pouring * DT;
ELSE
  Spilt := Spilt + Pouring * DT;
END_IF;
InBottle := Pockets[FILLER].Ml;

Chuck(CLK := CapperStep);
IF Chuck.Q AND AtStations THEN
  Pockets[CAPPER].CapSteps := Pockets[CAPPER].CapSteps + 1;
END_IF;

(* ---- Tank. A float valve tops it up. It heats far quicker than a real one, so that there is something to watch. ---- *)

Supply := SEL(SupplyShut, MAX(36000.0 - Product.VOLUME, 0.0) / 50.0, 0.0);
Product(INFLOW := Supply, OUTFLOW := Pouring, CAPACITY := 40000.0, START := 36000.0);
Heat(IN := SEL(Heater, 20.0, 237.5), T := T#145s, START := 79.0);

U2\G11 := REAL_TO_INT(Heat.OUT * 40.0);
U2\G12 := REAL_TO_INT(Product.LEVEL * 4000.0);
