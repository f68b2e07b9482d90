; Only a fresh press starts the line, not a jammed button
LD    StartButton
PLS   StartPressed

; Time each thing that can go wrong, in 100 ms
LD    Conveyor
OUT   T0 K50
LD    FillValve
AND=  Flow K0
OUT   T1 K10
LDI   TankOnline
OUT   T2 K20

; Stop acknowledges a fault
LDI   StopCircuit
MOV   NO_FAULT Fault

; Keep the first fault
LD    T0
AND=  Fault NO_FAULT
MOV   CONVEYOR_JAM Fault
LD    T1
AND=  Fault NO_FAULT
MOV   NO_FLOW Fault
LD    T2
AND=  Fault NO_FAULT
MOV   TANK_OFFLINE Fault
LD>   Temperature HOTTEST
AND=  Fault NO_FAULT
MOV   OVERHEATED Fault

; Start seals itself in until Stop or a fault. The CPU's return to RUN is no start
LD    StartPressed
OR    Running
AND   StopCircuit
AND=  Fault NO_FAULT
ANI   SM402
OUT   Running       ; main.st moves nothing without it
OUT   RunLamp

LD<>  Fault NO_FAULT
OUT   FaultLamp
END
