import { describeMode } from '../interface/describe-mode';
import type { Status } from '../interface/gateway';

/** What `systemctl status` shows of the CPU. */
export function statusLine({ mode, stopCause, error, modules, peers }: Status): string {
  const offline = [...modules, ...peers].filter(({ online }) => !online).map(({ name }) => name);
  return [
    `CPU in ${describeMode(mode, stopCause)}`,
    ...(error ? [`error ${error.code}: ${error.message}`] : []),
    ...(offline.length > 0 ? [`offline: ${offline.join(', ')}`] : []),
  ].join('; ');
}
