// Claims and releases a project's pins through one of the back ends, on the main thread.
import { throughBackend } from './backend';
import { claimChardev, release } from './chardev';
import type { GpioHeader } from './chip';
import { OnoffBridge } from './onoff';
import type { OnoffLines } from './onoff-port';
import { gpioPort, NO_LINES, type GpioHandle } from './port';
import { isHardwarePwm, pinTitle, type GpioSettings } from './settings';

/** The part of an onoff handle that cannot cross threads. */
const bridges = new WeakMap<OnoffLines, OnoffBridge>();

/**
 * Claims every pin, with the outputs at their safe values, or claims none and throws a `GpioError`. Bit n of the port
 * is the nth input, or the nth output, of `settings.pins`. A hardware PWM pin keeps its bit, but is not claimed and
 * ignores writes. With no pins to claim it looks for no chip.
 */
export function openGpio(settings: GpioSettings, header: GpioHeader): GpioHandle {
  const pins = settings.pins.filter((pin) => !isHardwarePwm(pin));
  const unclaimed = settings.pins
    .filter((pin) => pin.direction === 'output')
    .reduce((mask, pin, bit) => (isHardwarePwm(pin) ? mask | (1 << bit) : mask), 0);
  if (pins.length === 0) return { inputs: NO_LINES, outputs: NO_LINES, unclaimed };

  return throughBackend<GpioHandle>(settings.backend, header, pinTitle(pins[0]), {
    chardev: () => ({ ...claimChardev(pins, header), unclaimed }),
    onoff(chip) {
      const bridge = new OnoffBridge(pins, header, chip);
      bridges.set(bridge.lines, bridge);
      return { onoff: bridge.lines, unclaimed };
    },
  });
}

/** What the user must be told about the back end that `openGpio` took, if anything. */
export function backendWarning(settings: GpioSettings, handle: GpioHandle): string | undefined {
  if (!('onoff' in handle)) return undefined;
  return (
    (settings.backend === 'auto' ? 'the GPIO character device is absent, so ' : '') +
    'the pins use the onoff back end, which can lose short pulses on inputs and outputs unnoticed (see docs/gpio.md)'
  );
}

/** Writes the safe values, which a Pi goes on driving, and releases the lines. No thread may use a port afterwards. */
export function closeGpio(handle: GpioHandle): void {
  try {
    writeSafeValues(handle);
  } finally {
    if ('onoff' in handle) {
      bridges.get(handle.onoff)?.release();
    } else {
      release(handle.outputs);
      release(handle.inputs);
    }
  }
}

/** The lines are safe when it returns, even while other threads use their ports. */
export function writeSafeValues(handle: GpioHandle): void {
  if ('onoff' in handle) return bridges.get(handle.onoff)?.writeSafeValues();
  const { safe, offsets } = handle.outputs;
  gpioPort({ ...handle, unclaimed: 0 }).writeOutputs(safe, 2 ** offsets.length - 1);
}
