(* The pump house meters out what the mixer orders, for as long as the mixer permits it.
   An order that has lost its permit is closed for good, so the pump never starts again by itself. *)

VAR_GLOBAL
  FlowMeter AT X0 : BOOL;
  Pump AT Y10 : BOOL;

  Order AT D200 : ARRAY[0..1] OF INT; (* Its number, and litres. The mixer writes both at once, with D.DDWR *)

  (* The report, which the mixer reads with D.DDRD *)
  Number AT D300 : INT;
  Pumped AT D301 : INT;
  InStore AT D302 : INT := 5000;
END_VAR

VAR
  Litre : R_TRIG;
  IsPermitted, IsClosed : BOOL;
  State : ARRAY[0..2] OF INT;
END_VAR

IF Order[0] <> Number THEN
  Number := Order[0];
  Pumped := 0;
  IsClosed := FALSE;
END_IF;

Litre(CLK := FlowMeter);
IF Litre.Q THEN
  Pumped := Pumped + 1;
  InStore := InStore - 1;
END_IF;

IsPermitted := Number <> 0 AND U3E0\G10000 = Number;
IF Pumped >= Order[1] OR InStore <= 0 OR (Pump AND NOT IsPermitted) THEN IsClosed := TRUE; END_IF;
Pump := IsPermitted AND NOT IsClosed;

(* The mixer sees these three words together. *)
State[0] := Number;
State[1] := BOOL_TO_INT(IsClosed);
State[2] := Pumped;
TO(TRUE, State, 16#3E1, 10000, 3);
