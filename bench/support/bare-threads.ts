import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Priority } from '../../gateway/live/threads/thread-data';
import { compileC } from './scratch';

const SOURCE = String.raw`
#include <linux/futex.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { SECONDS = 5 };
static volatile int bell;

static void *scan(void *unused) {
  sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){${Priority.scan}});
  for (;; bell = 0) syscall(SYS_futex, &bell, FUTEX_WAIT_PRIVATE, 0, &(struct timespec){1});
}

int main(void) {
  pthread_t thread;
  struct timespec time;
  pthread_create(&thread, 0, scan, 0);
  sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){${Priority.tick}});
  clock_gettime(CLOCK_MONOTONIC, &time);
  for (int tick = 0; tick < 1000 * SECONDS; tick++) {
    if ((time.tv_nsec += 1000000) >= 1000000000) time.tv_nsec -= 1000000000, time.tv_sec++;
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, 0);
    bell = 1;
    syscall(SYS_futex, &bell, FUTEX_WAKE_PRIVATE, 1);
  }
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  printf("%f\n", (time.tv_sec + time.tv_nsec / 1e9) / SECONDS);
}
`;

/** The share of a core that the sleeps and wakes of the tick and the scan cost on this machine, with no work between. */
export async function bareThreadsShare(): Promise<number> {
  const { stdout } = await promisify(execFile)(compileC(SOURCE, '-pthread'));
  return Number(stdout);
}
