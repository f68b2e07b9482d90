(* The inlet valve, and a stop button that nobody presses. *)
VAR
  Opening : TON;
END_VAR

Opening(IN := Inlet, PT := T#100ms);
InletIsOpen := Opening.Q;
StopCircuit := TRUE;
