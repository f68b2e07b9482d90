(* The mixer orders a dose from the pump house, opens its inlet for it, and fetches the report.

   An order alone moves nothing. The pump runs only while Permit holds the order's number, and that travels in shared
   memory, which the pump house clears when it loses this CPU. So an order whose outcome is unknown does no harm. *)

VAR_GLOBAL
  StartButton AT X0 : BOOL;
  StopCircuit AT X1 : BOOL; (* Normally closed. Stop also acknowledges a fault *)
  InletIsOpen AT X2 : BOOL;
  Inlet AT Y10 : BOOL;
  FaultLamp AT Y11 : BOOL;

  (* For an operator panel *)
  Phase AT D0 : INT;
  Fault AT D1 : INT;
  Litres AT D2 : INT := 20;
  Doses AT D3 : INT;
  Report AT D10 : ARRAY[0..2] OF INT; (* The order's number, the litres that came, and the litres left in store *)

  (* Auto refresh: see rungate.yaml *)
  Permit AT D100 : INT;
  LastOrder AT D110 : INT;
  OrderIsClosed AT D111 : INT;
  Progress AT D112 : INT; (* Litres *)
  NoPumpHouse AT SM225 : BOOL; (* CPU No. 2 is lost, or not scanning *)
END_VAR

VAR CONSTANT
  PUMP_HOUSE : INT := 16#3E1;
  IDLE : INT := 0;
  ORDERING : INT := 1;
  DOSING : INT := 2;
  REPORTING : INT := 3;
  NO_FAULT : INT := 0;
  PUMP_HOUSE_LOST : INT := 1;
  TRANSFER_FAILED : INT := 2;
  SHORT_DOSE : INT := 3;
END_VAR

VAR
  Start : R_TRIG;
  Order : ARRAY[0..1] OF INT; (* Its number, and litres *)
  OrderControl : ARRAY[0..1] OF INT := [0, 2]; (* Control data: the status, and the number of words *)
  ReportControl : ARRAY[0..1] OF INT := [0, 3];
  Ordered, Reported : ARRAY[0..1] OF BOOL; (* Complete, and failed *)
  IsPending : BOOL;
  RunOn : TOF;
END_VAR

Start(CLK := StartButton);
IF Ordered[0] OR Reported[0] THEN IsPending := FALSE; END_IF;

CASE Phase OF
  IDLE:
    (* After a Stop, the completion of an old transfer must not pass for that of a new one. *)
    IF Start.Q AND Fault = NO_FAULT AND NOT IsPending THEN
      (* Counting on from the pump house's number keeps it new, whichever CPU has restarted. *)
      Order[0] := LastOrder MOD 9999 + 1;
      Order[1] := Litres;
      Phase := ORDERING;
    END_IF;
  ORDERING:
    IF Ordered[1] THEN Fault := TRANSFER_FAILED;
    ELSIF Ordered[0] THEN Phase := DOSING;
    END_IF;
  DOSING:
    IF LastOrder = Order[0] AND OrderIsClosed <> 0 THEN Phase := REPORTING; END_IF;
  REPORTING:
    IF Reported[1] THEN Fault := TRANSFER_FAILED;
    ELSIF Reported[0] AND Report[1] < Order[1] THEN Fault := SHORT_DOSE;
    ELSIF Reported[0] THEN Doses := Doses + 1; Phase := IDLE;
    END_IF;
END_CASE;

IF Phase <> IDLE AND NoPumpHouse THEN Fault := PUMP_HOUSE_LOST; END_IF;
IF Fault <> NO_FAULT OR NOT StopCircuit THEN Phase := IDLE; END_IF;
IF NOT StopCircuit THEN Fault := NO_FAULT; END_IF;

DP_DDWR(Phase = ORDERING, PUMP_HOUSE, OrderControl, Order, "D200", Ordered);
DP_DDRD(Phase = REPORTING, PUMP_HOUSE, ReportControl, "D300", Report, Reported);
IF Phase = ORDERING OR Phase = REPORTING THEN IsPending := TRUE; END_IF;

(* With a cut cable the pump runs on for cpus.timeout, and must not meet a closed valve. *)
RunOn(IN := Phase = DOSING, PT := T#800ms);
Inlet := RunOn.Q;
Permit := SEL(Phase = DOSING AND InletIsOpen, 0, Order[0]);
FaultLamp := Fault <> NO_FAULT;
