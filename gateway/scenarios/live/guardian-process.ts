// Outlives a live run over MC protocol, to undo what the run could not. Each line of its input is the `Undo` that is
// owed from then on. It pays when the input ends, which the kernel sees to however the run dies, or falls silent.
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { printError } from '../../common/output';
import { McTarget } from '../../targets/mc-target';
import { describeUndo, NOTHING_TO_UNDO, undo, type Undo } from './mc-undo';

const SILENCE_MS = 10_000;
/** The run's last write may still be on its way, and a CPU may take a moment to free its only connection. */
const SETTLE_MS = 100;
const RETRY_MS = 500;
const PATIENCE_MS = 30_000;

async function pay(url: string, owed: Undo): Promise<void> {
  if (describeUndo(owed) === '') return;
  const cpu = new McTarget(url, '.');
  const end = performance.now() + PATIENCE_MS;
  await sleep(SETTLE_MS);
  for (;;) {
    const failure = await undo(cpu, owed).catch((error: Error) => error);
    if (failure && performance.now() < end) {
      await sleep(RETRY_MS);
      continue;
    }
    cpu.close();
    const what = `${describeUndo(owed)} on ${url}`;
    return printError(
      failure ? `rungate: COULD NOT PUT BACK ${what}: ${failure.message}` : `rungate: put back ${what}`,
    );
  }
}

async function guard(url: string): Promise<void> {
  let owed = NOTHING_TO_UNDO;
  const lines = createInterface({ input: process.stdin });
  const silence = setTimeout(() => lines.close(), SILENCE_MS);
  process.stdout.write('ready\n');
  try {
    for await (const line of lines) {
      silence.refresh();
      if (line !== '') owed = JSON.parse(line) as Undo;
    }
  } finally {
    clearTimeout(silence);
    process.stdin.destroy();
    await pay(url, owed);
  }
}

// Whatever ends the run may be sent here too, and its terminal may be gone.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
void guard(process.argv[2]);
