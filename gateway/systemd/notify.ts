// What the gateway tells systemd under Type=notify.
import { setTimeout as sleep } from 'node:timers/promises';
import { errnoText, sendDatagram } from '../../drivers/linux/libc';
import { oneLine } from '../common/output';
import type { Service } from '../interface/gateway';
import { Progress } from './progress';
import { statusLine } from './status-line';

const LONGEST_PAUSE_MS = 1000;
/** A look or two may fail, on a busy machine, without the gateway being killed for it. */
const LOOKS_PER_PERIOD = 5;

/** systemd's `WatchdogSec`, when it is meant for this process. */
function watchdogMs({ WATCHDOG_USEC, WATCHDOG_PID }: NodeJS.ProcessEnv): number | undefined {
  const isOurs = !WATCHDOG_PID || Number(WATCHDOG_PID) === process.pid;
  return isOurs && Number(WATCHDOG_USEC) > 0 ? Number(WATCHDOG_USEC) / 1000 : undefined;
}

/** Says READY once everything is seen to make progress, and feeds the watchdog only while it does. */
export const systemdNotify: Service = async (gateway) => {
  const address = process.env.NOTIFY_SOCKET;
  if (!address) return undefined;
  const path = address.replace(/^@/, '\0');
  const { log } = gateway;
  const periodMs = watchdogMs(process.env);
  const pauseMs = Math.min(LONGEST_PAUSE_MS, (periodMs ?? Infinity) / LOOKS_PER_PERIOD);
  const progress = new Progress(gateway);
  let isStopping = false;
  let hasFailed = false;

  function send(...fields: string[]): void {
    const result = sendDatagram(path, Buffer.from(fields.join('\n')));
    if (result < 0 && !hasFailed) log.warn(`cannot notify systemd at ${address}: ${errnoText(result)}`);
    hasFailed = result < 0;
  }

  async function watch(): Promise<void> {
    let isReady = false;
    let lastStall: string | undefined;
    for (;;) {
      await sleep(isReady ? pauseMs : pauseMs / LOOKS_PER_PERIOD, undefined, { ref: false });
      if (isStopping) return;
      const stall = await progress.findStall(2 * pauseMs);
      if (isStopping) return;
      if (stall === undefined) {
        const status = `STATUS=${oneLine(statusLine(gateway.status()))}`;
        send(...(isReady ? [] : ['READY=1']), status, ...(periodMs ? ['WATCHDOG=1'] : []));
        // A READY that was not delivered is sent again.
        isReady ||= !hasFailed;
      } else if (isReady && stall !== lastStall) {
        log.warn(`${stall} makes no progress${periodMs ? '; systemd will restart the gateway if that lasts' : ''}`);
        send(`STATUS=${oneLine(stall)} makes no progress`);
      }
      lastStall = stall;
    }
  }

  void watch();
  return () => {
    isStopping = true;
    send('STOPPING=1', 'STATUS=making the outputs safe');
  };
};
