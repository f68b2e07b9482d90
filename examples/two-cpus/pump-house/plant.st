(* The pump gives a litre, and so a pulse of the meter, every 40 ms. *)
VAR
  Ms : INT;
END_VAR

IF Pump THEN Ms := (Ms + 1) MOD 40; END_IF;
FlowMeter := Ms >= 20;
