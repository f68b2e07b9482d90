# The pump house alone, on the virtual clock. The steps play the mixer: they write its order, and its permit in `U3E0\G`.
project: .
cases:
  - name: an order waits for its permit, and is then metered out
    steps:
      - &order { set: { D200: [7, 20] } }
      - set: { U3E0\G10000: 6 }
      - measure: { device: Pump, during: 1s, pulses: 0 }
      - &permit { set: { U3E0\G10000: 7 } }
      - &pumping { until: { Pump: 1 }, within: 5ms }
      - until: { Pump: 0 }
        within: 1s
      - scan: 1
      - expect: { D300: [7, 20, 4980], U3E1\G10000: [7, 1, 20] }

  - name: a lost mixer stops the pump, and its return does not start it
    steps:
      - *order
      - *permit
      - *pumping
      - wait: 200ms
      - disconnect: cpu1
      - until: { Pump: 0 }
        within: 5ms
      - reconnect: cpu1
      - *permit
      - measure: { device: Pump, during: 1s, pulses: 0 }
      - expect: { U3E1\G10000: [7, 1, 5] }
