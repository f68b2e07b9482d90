# Both gateways, while run.sh runs them. The steps act on the mixer, and all else is the real pump house's doing:
#
#   rungate test examples/two-cpus/together.live.yaml --live examples/two-cpus/mixer
#
# The name does not end in .scenario.yaml, since on the virtual clock no pump house would answer.
project: mixer
cases:
  - name: the pump house delivers what the mixer orders
    steps:
      - &pressStop { set: { StartButton: 0, StopCircuit: 0 } }
      - &atRest { until: { Phase: 0, Fault: 0, NoPumpHouse: 0 }, within: 10s }
      - set: { StopCircuit: 1, Litres: 12, Doses: 0, D11: 0 }
      - &settle { scan: 20 }
      - &pressStart { set: { StartButton: 1 } }
      - until: { Doses: 1 }
        within: 10s
      - expect: { D11: 12, Progress: 12, Fault: 0 }

  - name: Stop at the mixer stops the pump
    steps:
      - *pressStop
      - *atRest
      - set: { StopCircuit: 1, Litres: 1000 }
      - *settle
      - *pressStart
      - until: { OrderIsClosed: 0, Progress: { min: 3, max: 500 } }
        within: 10s
      - *pressStop
      - until: { OrderIsClosed: 1 }
        within: 5s
      - expect: { Progress: { min: 3, max: 600 } }
      - set: { Litres: 20 }
