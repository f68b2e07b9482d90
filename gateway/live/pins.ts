// Loaded by the scan and tick threads, so it imports only the ports.
import { gpioPort, type GpioHandle } from '../../drivers/gpio/port';
import { PwmPort, type PwmHandle } from '../../drivers/pwm/port';
import { SimPins, type SimLines } from '../../drivers/sim/sim-pins';
import type { PinPort } from '../../runtime/scan/ports';

/** Open pins, as plain data that can cross threads. */
export type PinHandle = { readonly gpio: GpioHandle } | { readonly sim: SimLines };

export function openAllPins(handle: PinHandle | undefined, pwm: PwmHandle | undefined): PinPort | undefined {
  const lines = handle && openPinPort(handle);
  return pwm ? new PwmPort(pwm, lines) : lines;
}

function openPinPort(handle: PinHandle): PinPort {
  return 'gpio' in handle ? gpioPort(handle.gpio) : new SimPins(handle.sim);
}
