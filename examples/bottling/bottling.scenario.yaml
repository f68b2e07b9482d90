# The line against its plant. The same cases run three ways:
#
#   rungate test examples/bottling                              on the virtual clock
#   rungate test examples/bottling --live examples/bottling     against `rungate run examples/bottling --sim`
#   rungate test examples/bottling --live mc://127.0.0.1:5007   with `mc: {port: 5007, write: true}` under `servers`
#
# Live, a case finds the line as the last one left it. So each begins with Stop, and waits with `until` and a generous
# limit. The cases that name plant labels are skipped over MC protocol.
# A CPU reset while the conveyor moves loses its position, and no bottle is filled after that: restart the simulation.
project: .
cases:
  - name: Start runs the line, and nothing moves after Stop
    steps:
      - &pressStop { set: { StartButton: 0, StopCircuit: 0 } }
      - &stopped { until: { RunLamp: 0, Conveyor: 0, FillValve: 0, Heater: 0, Fault: 0 }, within: 2s }
      - &releaseStop { set: { StopCircuit: 1 } }
      - wait: 300ms
      - expect: { RunLamp: 0, Conveyor: 0, FillValve: 0, Heater: 0, FaultLamp: 0 }
      - &pressStart { set: { StartButton: 1 } }
      - &running { until: { RunLamp: 1 }, within: 2s }
      - &releaseStart { set: { StartButton: 0 } }
      # A tank that has stood for long is cold.
      - &hot { until: { TankReady: 1 }, within: 2min }
      - &moving { until: { Conveyor: 1 }, within: 5s }
      - *pressStop
      - *stopped

  - name: the encoder stops a bottle at the filler, which is filled, moved on and capped
    steps:
      - *pressStop
      - *stopped
      - &settle { wait: 50ms }
      - *releaseStop
      - *pressStart
      - *running
      - *releaseStart
      - *hot
      - *moving
      - &filling { until: { FillValve: 1, BottleAtFiller: 1, Conveyor: 0 }, within: 8s }
      - until: { FillValve: 0, Conveyor: 1 }
        within: 3s
      - set: { BottlesDone: 0 }
      - until: { CapperStep: 1, Conveyor: 0 }
        within: 3s
      - until: { BottlesDone: 1, Fault: 0 }
        within: 3s
      - *pressStop
      - *stopped

  - name: Stop closes the valve, and Start finishes the bottle
    steps:
      - *pressStop
      - *stopped
      - *settle
      - *releaseStop
      - *pressStart
      - *running
      - *releaseStart
      - *hot
      - *moving
      - *filling
      - *pressStop
      # In the scan that puts the lamp out: a full bottle would close the valve too, a second later.
      - until: { RunLamp: 0 }
        within: 2s
      - expect: { FillValve: 0 }
      - *stopped
      - until: { Flow: 0 }
        within: 2s
      - *releaseStop
      - *pressStart
      - *running
      - *releaseStart
      - until: { CN1: 0, Conveyor: 1, Fault: 0 }
        within: 5s
      - *pressStop
      - *stopped

  - name: Start does nothing while the stop circuit is open, nor when it closes with Start held down
    steps:
      - *pressStop
      - *stopped
      - *pressStart
      - wait: 200ms
      - expect: { RunLamp: 0, Conveyor: 0 }
      - *releaseStop
      - wait: 200ms
      - expect: { RunLamp: 0, Conveyor: 0 }

  - name: the flow is measured, and the heater is pulsed while the line runs
    steps:
      - *pressStop
      - *stopped
      - *settle
      - *releaseStop
      - *pressStart
      - *running
      - *hot
      - until: { FillValve: 1, Flow: 500 }
        within: 15s
      - until: { Heater: 1, RunLamp: 1 }
        within: 3s
      - until: { Heater: 0, RunLamp: 1 }
        within: 3s
      - *pressStop
      - *stopped

  - name: an open valve with no flow is a fault, which Stop acknowledges
    steps:
      - *pressStop
      - &healthy
        set: { plant.Jammed: 0, plant.PipeBlocked: 0, plant.SupplyShut: 0, plant.Heat.OUT: 85, plant.Product.VOLUME: 36000 }
      - *stopped
      - *settle
      - set: { plant.PipeBlocked: 1 }
      - *releaseStop
      - *pressStart
      - *running
      - until: { Fault: 2, FaultLamp: 1, FillValve: 0, RunLamp: 0 }
        within: 8s
      - *healthy
      - *pressStop
      - *stopped

  - name: a conveyor that does not arrive is a jam
    steps:
      - *pressStop
      - *healthy
      - *stopped
      - *settle
      - set: { plant.Jammed: 1 }
      - *releaseStop
      - *pressStart
      - *running
      - until: { Fault: 1, FaultLamp: 1, Conveyor: 0 }
        within: 12s
      - *healthy
      - *pressStop
      - *stopped

  - name: a cold tank holds the line until the heater has warmed it
    steps:
      - *pressStop
      - *healthy
      - *stopped
      - set: { plant.Heat.OUT: 78.5 }
      - until: { TankReady: 0 }
        within: 2s
      - *settle
      - *releaseStop
      - *pressStart
      - until: { Heater: 1, HeaterOnTime: 950, FillValve: 0 }
        within: 2s
      - until: { TankReady: 1 }
        within: 15s
      - *pressStop
      - *stopped

  - name: a low tank is never heated
    steps:
      - *pressStop
      - *healthy
      - *stopped
      - set: { plant.SupplyShut: 1, plant.Product.VOLUME: 2000 }
      - until: { Level: 5, TankReady: 0 }
        within: 2s
      - *settle
      - *releaseStop
      - *pressStart
      - *running
      - measure: { device: Heater, during: 1200ms, pulses: 0 }
      - expect: { RunLamp: 1, Heater: 0, FillValve: 0 }
      - *pressStop
      - *healthy

  - name: an overheated tank stops the line
    steps:
      - *pressStop
      - *healthy
      - *stopped
      - *settle
      - *releaseStop
      - *pressStart
      - *running
      - set: { plant.Heat.OUT: 98 }
      - until: { Fault: 4, FaultLamp: 1, Conveyor: 0, Heater: 0 }
        within: 2s
      - *healthy
      - *pressStop
      - *stopped

  - name: the line does not restart by itself after STOP, even with Start held down
    steps:
      - *pressStop
      - *healthy
      - *stopped
      - *settle
      - *releaseStop
      - *pressStart
      - *running
      - mode: stop
      - *stopped
      - mode: run
      - wait: 300ms
      - expect: { RunLamp: 0, Conveyor: 0, FillValve: 0, Heater: 0 }
      - *releaseStart
