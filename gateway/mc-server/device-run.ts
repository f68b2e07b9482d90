// Which memory a device names. Every frame type comes through here.
import type { Run } from '../common/runs';
import { isBitDevice, type DeviceAddress } from '../mc/device-codes';
import { EndCode, McError } from '../mc/end-codes';

export function runOf(address: DeviceAddress, count: number, unit: Run['unit']): Run {
  const { device, number: first } = address;
  if (unit === 'bit' && !isBitDevice(device)) throw new McError(EndCode.badRequest);
  if (device !== 'G') return { device: device === 'DX' ? 'X' : device === 'DY' ? 'Y' : device, first, count, unit };
  if (address.unit === undefined) throw new McError(EndCode.noDevice);
  return { device, head: address.unit * 16, first, count, unit };
}
