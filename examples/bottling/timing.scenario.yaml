# Cases that count pulses and milliseconds, or start from power-on. They run only on the virtual clock.
# With `plant: none` the steps play the machine.
# U2\G11 is the temperature (4000 is 100 degC) and U2\G12 the level (4000 is full).
# To spare 100 encoder edges a move, a case sets StopPosition to where the conveyor is, or to one count short of it.
project: .
cases:
  - name: in a minute every bottle is filled and capped, no empty pocket is, and nothing is spilt
    plant: plant.st
    always: [NOT (Conveyor AND FillValve)]
    steps:
      - wait: 100ms
      - pulses: { device: StartButton, count: 1, high: 50ms, low: 50ms }
      - wait: 1min
      - expect: { plant.Good: 25, plant.Bad: 0, plant.Spilt: 0, Fault: 0 }

  - name: nothing moves before Start
    plant: none
    steps:
      - &hot { set: { StopCircuit: 1, U2\G11: 3400, U2\G12: 3000 } }
      - &settle { wait: 100ms }
      - expect: { Temperature: 850, Level: 75, TankReady: 1, Conveyor: 0, FillValve: 0, Heater: 0, RunLamp: 0 }
      - &start { pulses: { device: StartButton, count: 1, high: 50ms, low: 50ms } }
      - expect: { Conveyor: 1, RunLamp: 1, FillValve: 0, StopPosition: 25 }

  - name: the encoder stops the conveyor, and a bottle is filled by volume, moved on and capped
    plant: none
    steps:
      - *hot
      - *settle
      - *start
      - set: { BottleAtFiller: 1, StopPosition: 1, X4: 1 }
      - *settle
      - expect: { Conveyor: 1 }
      - set: { X5: 1 }
      - &filling { until: { Conveyor: 0, FillValve: 1 }, within: 10ms }
      - pulses: { device: X6, count: 49, high: 10ms, low: 10ms }
      - expect: { FillValve: 1, Flow: 500 }
      - &lastPulse { pulses: { device: X6, count: 1, high: 10ms, low: 10ms } }
      - expect: { FillValve: 0, Conveyor: 1, StopPosition: 26 }
      - set: { BottleAtFiller: 0, StopPosition: 1 }
      - measure: { device: CapperStep, during: 850ms, pulses: 20, high: 20ms }
      - expect: { Conveyor: 0, FillValve: 0, BottlesDone: 0 }
      - until: { BottlesDone: 1, Conveyor: 1 }
        within: 100ms

  - name: an empty pocket is neither filled nor capped
    plant: none
    steps:
      - *hot
      - *settle
      - *start
      - set: { StopPosition: 0 }
      - measure: { device: FillValve, during: 100ms, pulses: 0 }
      - expect: { Conveyor: 1, StopPosition: 25 }
      - set: { StopPosition: 0 }
      - measure: { device: CapperStep, during: 1s, pulses: 0 }
      - expect: { BottlesDone: 0 }

  - name: Stop closes the valve at once, and Start gives the bottle only what it lacks
    plant: none
    steps:
      - *hot
      - *settle
      - *start
      - &arrive { set: { BottleAtFiller: 1, StopPosition: 0 } }
      - *filling
      - pulses: { device: X6, count: 30, high: 10ms, low: 10ms }
      - set: { StopCircuit: 0 }
      - scan: 2
      - expect: { FillValve: 0, Conveyor: 0, RunLamp: 0 }
      - set: { StopCircuit: 1 }
      - wait: 2s
      - expect: { FillValve: 0, Heater: 0 }
      - *start
      - pulses: { device: X6, count: 19, high: 10ms, low: 10ms }
      - expect: { FillValve: 1 }
      - *lastPulse
      - expect: { FillValve: 0 }

  - name: a cold tank is heated at full power, and holds the line until it is hot
    plant: none
    steps:
      - set: { StopCircuit: 1, U2\G11: 2400, U2\G12: 3000 }
      - *settle
      - *start
      - measure: { device: Heater, during: 3s, pulses: 3, high: 950ms }
      - expect: { Conveyor: 0 }
      - *hot
      - wait: 1s
      - expect: { Conveyor: 1, HeaterOnTime: 300 }
      - measure: { device: Heater, during: 2s, pulses: 2, high: 300ms }

  - name: an open valve with no flow is a fault, which Stop acknowledges
    plant: none
    steps:
      - *hot
      - *settle
      - *start
      - *arrive
      - *filling
      - until: { Fault: 2, FaultLamp: 1, FillValve: 0 }
        within: 1100ms
      - *start
      - expect: { RunLamp: 0 }
      - set: { StopCircuit: 0 }
      - *settle
      - expect: { Fault: 0, FaultLamp: 0 }

  - name: a conveyor that does not arrive is a jam
    plant: none
    steps:
      - *hot
      - *settle
      - *start
      - wait: 4s
      - expect: { Conveyor: 1 }
      - until: { Fault: 1, Conveyor: 0 }
        within: 1s

  - name: a lost analog module turns the heater off, and the CPU keeps running
    plant: none
    steps:
      - *hot
      - *settle
      - *start
      - expect: { Heater: 1 }
      - disconnect: tank
      - until: { Heater: 0, TankReady: 0 }
        within: 10ms
      - until: { Fault: 3, Conveyor: 0, SM0: 0 }
        within: 2100ms
