import { waitFor, type Rungate, type RunningGateway } from '../../support/gateway';

export const MC_SERVER = 'servers: {mc: {host: 127.0.0.1, port: 0, write: true, remote_control: true}}';

export async function mcUrlOf(gateway: RunningGateway) {
  const [, port] = await waitFor(() => /MC protocol server .* UDP port (\d+)/.exec(gateway.stderr));
  return `mc://127.0.0.1:${port}`;
}

/** The cases of a `rungate test --json`, which must print nothing else. */
export async function resultsOf(run: Rungate) {
  await run.exited;
  if (run.stdout === '') throw new Error(run.stderr);
  return JSON.parse(run.stdout).cases;
}
