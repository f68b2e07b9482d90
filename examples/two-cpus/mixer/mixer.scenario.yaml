# The mixer alone, on the virtual clock. The steps play the pump house: `U3E1\G` is its shared memory, `cpu2.` its devices.
project: .
cases:
  - name: Start orders a dose, permits it once the inlet is open, and fetches the report
    steps:
      - &pumpHouseRuns { set: { U3E1\G10000: [6, 1, 0] } }
      - &settle { wait: 10ms }
      - &pressStart { set: { StartButton: 1 } }
      - until: { cpu2.D200: [7, 20], Inlet: 1 }
        within: 20ms
      - expect: { U3E0\G10000: 0 }
      - &permitted { until: { U3E0\G10000: 7 }, within: 200ms }
      - set: { cpu2.D300: [7, 20, 4980], U3E1\G10000: [7, 1, 20] }
      - until: { Doses: 1 }
        within: 20ms
      - expect: { D10: [7, 20, 4980], U3E0\G10000: 0, FaultLamp: 0 }
      - &shut { until: { Inlet: 0 }, within: 1s }

  - name: a short dose is a fault
    steps:
      - *pumpHouseRuns
      - *settle
      - *pressStart
      - *permitted
      - set: { cpu2.D300: [7, 12, 0], U3E1\G10000: [7, 1, 12] }
      - *shut
      - expect: { Fault: 3, Doses: 0 }

  - name: a lost pump house ends the dose, and its return starts nothing
    steps:
      - *pumpHouseRuns
      - *settle
      - *pressStart
      - *permitted
      - disconnect: cpu2
      - wait: 500ms
      - expect: { Fault: 1, FaultLamp: 1, U3E0\G10000: 0, Inlet: 1 }
      - *shut
      - reconnect: cpu2
      - *pumpHouseRuns
      - wait: 1s
      - expect: { Fault: 1, Inlet: 0, U3E0\G10000: 0 }

  - name: with no pump house, Start opens nothing
    steps:
      - disconnect: cpu2
      - *settle
      - *pressStart
      - measure: { device: Inlet, during: 1s, pulses: 0 }
      - expect: { Fault: 1 }
