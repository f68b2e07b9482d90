# CPU No. 1, at the mixing tank. On two Pis, put their addresses in place of 127.0.0.1.
format: 1
name: mixer
programs: [main.st]
plant: plant.st

gpio:
  pins:
    X0: { line: GPIO17, pull: up, invert: true, debounce: 5ms } # start button
    X1: { line: GPIO27, pull: up, invert: true, debounce: 5ms } # stop button, normally closed
    X2: { line: GPIO22, pull: up, invert: true, debounce: 5ms } # inlet valve, open limit switch
    Y10: { line: GPIO16 } # inlet valve
    Y11: { line: GPIO20 } # red lamp

cpus:
  self: 1
  timeout: 500ms
  # A pump house that is lost, or not in RUN, reads as zeros.
  on_loss: clear
  on_stop: clear
  auto_refresh:
    - { g: 10000, from: D100 } # Permit
  peers:
    2:
      url: mc://127.0.0.1:5008
      auto_refresh:
        - { g: 10000, count: 3, to: D110 } # LastOrder, OrderIsClosed, Progress

servers:
  # The pump house only reads here.
  mc: { host: 127.0.0.1, port: 5007 }
