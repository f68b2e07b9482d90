import { isIP } from 'node:net';
import type { Diagnostics } from '../../../runtime/diagnostics';
import { isLoopback } from '../../common/addresses';
import { allowing } from '../server-settings/common';
import type { Place } from '../yaml/place';
import type { CpusSettings, OtherCpuSettings } from './cpus';
import type { McServerSettings } from './mc-server';

/** The peers read this CPU through its MC server. Only a warning, since a peer need not read at all. */
export function checkCpusServer(
  place: Place,
  { peers }: CpusSettings,
  server: McServerSettings | undefined,
  diagnostics: Diagnostics,
): void {
  for (const peer of peers) {
    const cure = cureFor(peer, server);
    if (cure === undefined) continue;
    const { path, span } = place.at('peers', String(peer.number));
    diagnostics.warn(
      'peer-access',
      span,
      `${path}: CPU ${peer.number} cannot read this CPU, and will count it as lost. ${cure}`,
    );
  }
}

function cureFor({ host }: OtherCpuSettings, server: McServerSettings | undefined): string | undefined {
  if (!server?.transports.includes('tcp')) return 'Add servers.mc, with TCP.';
  if (isLoopback(server.host) && !isLoopback(host))
    return `servers.mc.host is ${server.host}, which serves only this machine.`;
  return isIP(host) && !allowing(server)(host) ? `Add ${host} to servers.mc.allow.` : undefined;
}
