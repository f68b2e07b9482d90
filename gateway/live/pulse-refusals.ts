import { formatDevice } from '../../runtime/memory/devices';
import { drivesOutput, Kind, MAX_CHANNELS } from '../../runtime/pulse/channel-table';
import { LIFT, rangeRule, STRICT_COUNTS } from '../../runtime/pulse/limits';
import { RefusalList, type Refusal } from '../../runtime/pulse/refusals';
import type { SharedState } from '../../runtime/scan/shared-state';
import type { PulseRefusal } from '../interface/gateway';
import { where } from '../project/file-diagnostics';
import type { Project } from '../project/project';

export function readPulseRefusals(shared: SharedState, { compiled }: Pick<Project, 'compiled'>): PulseRefusal[] {
  return new RefusalList(shared.refusals).read().flatMap((refusal) => {
    // The scan thread has an online change a moment before this thread does.
    const site = compiled.sites.at(refusal.site);
    if (!site) return [];
    const message = `${site.what} at ${where(site)} did not start: ${explain(refusal, shared)}`;
    return { reason: refusal.reason, message, file: site.file, line: site.line };
  });
}

function explain({ kind, reason, point, n1, n2 }: Refusal, { cpu }: SharedState): string {
  const device = formatDevice(drivesOutput(kind) ? 'Y' : 'X', point);
  switch (reason) {
    case 'range':
      return `it was given ${kind === Kind.pwm ? `${n1} and ${n2}` : (n1 << 16) >> 16}, but ${rangeRule(kind, n1, cpu.pulse)}`;
    case 'count':
      return `a CPU runs only ${STRICT_COUNTS[kind]} of its kind at a time.${LIFT}`;
    case 'output-taken':
      return `another PLSY or PWM was driving ${device}.`;
    case 'bus-point':
      return `${device} is on a Modbus module, which is too slow for it. Use a point on a GPIO pin.`;
    case 'pwm-pin':
      return `${device} has pwm: hardware, which cannot count pulses. Remove that setting, or use another pin.`;
    case 'forced':
      return `${device} was forced.`;
    case 'no-channel':
      return `${MAX_CHANNELS} pulse instructions were running already.`;
  }
}
