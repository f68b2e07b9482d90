# CPU No. 2, at the storage tank. On two Pis, put their addresses in place of 127.0.0.1.
format: 1
name: pump-house
programs: [main.st]
plant: plant.st

gpio:
  pins:
    X0: { line: GPIO17, pull: up, invert: true } # flow meter, a pulse for each litre
    Y10: { line: GPIO16 } # pump

cpus:
  self: 2
  timeout: 500ms
  # A mixer that is lost, or not in RUN, reads as zeros. That takes away its permit, and so stops the pump.
  on_loss: clear
  on_stop: clear
  peers:
    1: mc://127.0.0.1:5007

servers:
  # The mixer's D.DDWR arrives here.
  mc: { host: 127.0.0.1, port: 5008, write: true }
