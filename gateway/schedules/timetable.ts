import { Cron, type Timing } from '../common/cron';

/** A time that was passed longer ago than this is skipped. */
const GRACE_S = 5;

/** Looks at the wall clock each second, and hands over the entries that are due, together. Gives a way to stop it. */
export function startTimetable<Entry extends Timing>(
  entries: readonly Entry[],
  fire: (due: Entry[]) => void,
  warn: (message: string) => void,
): () => void {
  const crons = entries.map((entry) => new Cron(entry));
  let seen = Math.floor(Date.now() / 1000);
  let timer: NodeJS.Timeout;

  function wait(): void {
    timer = setTimeout(look, 1000 - (Date.now() % 1000));
  }

  function look(): void {
    const now = Math.floor(Date.now() / 1000);
    if (now < seen) warn(`the clock went back by about ${seen + 1 - now} s`);
    if (now - seen > GRACE_S)
      warn(`the clock went forward by about ${now - seen - 1} s; the times between are skipped`);
    const first = now < seen ? now : Math.max(seen + 1, now - GRACE_S);
    const seconds = Array.from({ length: now - first + 1 }, (_, at) => (first + at) * 1000);
    seen = now;
    wait();
    // In the order of their times, so that of two which set one device the later wins.
    const due = new Set<Entry>();
    for (const ms of seconds) {
      for (const entry of entries.filter((_, at) => crons[at].firesAt(ms))) {
        due.delete(entry);
        due.add(entry);
      }
    }
    if (due.size > 0) fire([...due]);
  }

  wait();
  return () => {
    clearTimeout(timer);
    for (const cron of crons) cron.close();
  };
}
