import type { Mode } from '../../runtime/scan/status';
import type { Force } from './gateway';

export function describeForce({ device, value, source, since, owned }: Force, mode: Mode): string {
  const yields = mode === 'stop' && device.startsWith('Y') ? '; at its safe value until RUN' : '';
  return `${device} = ${value}, by ${source} at ${since.replace(/\.\d+/, '')}${owned ? ', until that client leaves' : ''}${yields}`;
}
