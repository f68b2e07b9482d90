import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { isJournal } from '../common/journal';
import { print } from '../common/output';
import type { Service } from '../interface/gateway';
import type { WebServer } from './server';

const STDOUT = 1;

/** The link is a credential, so it is not made where it would be kept. */
function invite(server: WebServer): void {
  const isKept = isJournal(STDOUT) || fstatSync(STDOUT).isFile();
  print(`Monitor:      ${server.url}`);
  if (isKept) print('No login link is written to a file or the journal. To make changes, run: rungate passwd NAME');
  else print(`Log in once:  ${server.newLink()}`);
}

export const webServer: Service = async (gateway) => {
  const settings = gateway.project.servers?.web;
  if (!settings) return undefined;
  const { startWebServer } = createRequire(__filename)('./server') as typeof import('./server');
  const { simulated } = gateway.status();
  // A simulation's state lies inside the real one's, and the two have the same operators.
  const accountsDir = simulated ? dirname(gateway.stateDir) : gateway.stateDir;
  const server = await startWebServer(gateway, settings, { accountsDir });
  if (simulated) invite(server);
  return () => server.close();
};
