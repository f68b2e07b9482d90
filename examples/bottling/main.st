(* Hot-fill bottling line

   A conveyor with pockets moves on by one pocket at a time. While it stands, the bottle at the filler is filled by
   volume, and the bottle one pocket further on is capped. The product comes from a heated tank.

   Stop halts the line at once and acknowledges a fault. Start carries on from where the line stood, so a half-filled
   bottle gets only what it lacks. The emergency stop and the heater's cut-out are hard-wired, outside this program.

   Start, Stop, the faults and the lamps are in the ladder, panel.il, which runs first. *)

VAR_GLOBAL
  StartButton AT X0 : BOOL;
  StopCircuit AT X1 : BOOL; (* Normally closed: a broken wire stops the line too *)
  BottleAtFiller AT X2 : BOOL;
  Encoder AT X4 : ARRAY[0..1] OF BOOL; (* Phases A and B *)
  FlowMeter AT X6 : ARRAY[0..1] OF BOOL; (* 10 ml a pulse, and reverse flow *)

  Conveyor AT Y10 : BOOL;
  FillValve AT Y11 : BOOL;
  CapperStep AT Y12 : BOOL;
  Heater AT Y13 : BOOL;
  RunLamp AT Y14 : BOOL;
  FaultLamp AT Y15 : BOOL;

  (* For an operator panel *)
  Running AT M0 : BOOL;
  TankReady AT M1 : BOOL;
  StartPressed AT M2 : BOOL;
  TankOnline AT M900 : BOOL; (* Kept by the gateway: the analog module answers *)
  Phase AT D0 : INT;
  Fault AT D1 : INT; (* The first fault since the last acknowledgement *)
  Temperature AT D2 : INT; (* 0.1 degC *)
  Level AT D3 : INT; (* % *)
  Flow AT D4 : INT; (* ml/s *)
  HeaterOnTime AT D5 : INT; (* ms in each period *)
  BottlesDone AT D10 : DINT;
END_VAR

VAR_GLOBAL CONSTANT
  NO_FAULT : INT := 0;
  CONVEYOR_JAM : INT := 1;
  NO_FLOW : INT := 2;
  TANK_OFFLINE : INT := 3;
  OVERHEATED : INT := 4;
  HOTTEST : INT := 950;
END_VAR

VAR CONSTANT
  WAITING : INT := 0;
  INDEXING : INT := 1;
  WORKING : INT := 2;

  POCKET_PITCH : INT := 25; (* Encoder counts *)
  FILL_PULSES : INT := 50; (* 500 ml *)
  CAPPER_HZ : INT := 25;
  CAPPER_STEPS : INT := 20; (* The chuck's clutch slips once the cap is tight *)
  SETPOINT : INT := 850;
  COLDEST_FILL : INT := 800;
  LOWEST_LEVEL : INT := 10; (* The heater is still covered *)
  HEATER_PERIOD : INT := 1000; (* ms *)
END_VAR

VAR
  Channels : ARRAY[0..1] OF INT;
  WindowPulses : INT;
  StopPosition : INT;
  ToFill : BOOL;
  ToCap : BOOL;
  FullAtFiller : BOOL;
  Capping : BOOL;
  Demand : INT;
  NewOnTime : BOOL;
END_VAR

(* ---- Measurements ---- *)

(* FROM on a module that does not answer is error 1412, which would stop the CPU. *)
FROM(TankOnline, H2, 11, 2, Channels);
Temperature := Channels[0] / 4;
Level := Channels[1] / 40;

(* These three count on the 1 ms tick, whatever the scan time. C0 is never reset, so what the conveyor coasts on
   after one move is taken off the next. Pockets must line up with the stations at power-on. *)
UDCNT2(TRUE, Encoder, 32767, C0);
UDCNT1(TRUE, FlowMeter, FILL_PULSES, C1);
SPD(TRUE, FlowMeter[0], 200, WindowPulses);
Flow := WindowPulses * 50;

TankReady := TankOnline AND Level >= LOWEST_LEVEL AND Temperature >= COLDEST_FILL;

(* ---- Sequence ---- *)

CASE Phase OF
  WAITING:
    IF Running AND TankReady THEN
      StopPosition := StopPosition + POCKET_PITCH;
      Phase := INDEXING;
    END_IF;

  INDEXING:
    RST(TRUE, C1);
    (* A difference stays right when the counter wraps at 16 bits; comparing the two would not. *)
    IF CN0 - StopPosition >= 0 THEN
      ToCap := FullAtFiller;
      FullAtFiller := FALSE;
      ToFill := BottleAtFiller;
      Phase := WORKING;
    END_IF;

  WORKING:
    IF ToFill AND NOT BottleAtFiller THEN
      ToFill := FALSE; (* Taken away or fallen over *)
    ELSIF ToFill AND CS1 THEN
      ToFill := FALSE;
      FullAtFiller := TRUE;
    END_IF;
    IF ToCap AND TS3 THEN
      ToCap := FALSE;
      BottlesDone := BottlesDone + 1;
    END_IF;
    IF NOT ToFill AND NOT ToCap THEN
      Phase := WAITING;
    END_IF;
END_CASE;

(* ---- Outputs, each written in one place ---- *)

Conveyor := Running AND Phase = INDEXING;
FillValve := Running AND ToFill AND TankReady;

(* PLSY does not say when it has finished, so T3, in 100 ms, allows for its 0.8 s and a little more. *)
Capping := Running AND ToCap;
PLSY(Capping, CAPPER_HZ, CAPPER_STEPS, CapperStep);
OUT_T(Capping, TC3, 9);

(* Proportional control once a second: 30 % at the setpoint, and 10 % more for each degree below it.
   PWM takes its times when its command comes on, so the command drops for one scan to pass a new on time. *)
Demand := 300 + (SETPOINT - Temperature) * 10;
IF Demand < 0 THEN
  Demand := 0;
ELSIF Demand > HEATER_PERIOD - 50 THEN
  Demand := HEATER_PERIOD - 50;
END_IF;
OUT_T(NOT TS4, TC4, 10);
NewOnTime := (TS4 OR HeaterOnTime = 0) AND Demand <> HeaterOnTime;
IF NOT (Running AND TankOnline AND Level >= LOWEST_LEVEL) THEN
  HeaterOnTime := 0;
ELSIF NewOnTime THEN
  HeaterOnTime := Demand;
END_IF;
PWM(HeaterOnTime > 0 AND NOT NewOnTime, HeaterOnTime, HEATER_PERIOD, Heater);
