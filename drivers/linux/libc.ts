// Every call into the C library. Given whole numbers and a typed array made beforehand, none of them allocates.
import { closeSync } from 'node:fs';
import { getSystemErrorName } from 'node:util';
import koffi from 'koffi';

const libc = koffi.load('libc.so.6');
const cClockGettime = libc.func('int clock_gettime(int clock, void *time)');
const cClockNanosleep = libc.func('int clock_nanosleep(int clock, int flags, const void *until, void *left)');
const cSchedSetscheduler = libc.func('int sched_setscheduler(int thread, int policy, const void *priority)');
// Variadic in C. Linux passes whole numbers and pointers the same way in both kinds of call, on x64, arm64 and armhf.
const cIoctl = libc.func('int ioctl(int fd, unsigned long request, void *argument)');
const cRead = libc.func('long read(int fd, void *buffer, size_t bytes)');
const cFutex = libc.func('long syscall(long number, void *word, int operation, int value, const void *timeout)');
const cSocketpair = libc.func('int socketpair(int domain, int type, int protocol, void *fds)');
const cSend = libc.func('long send(int fd, const void *buffer, size_t bytes, int flags)');
const cSocket = libc.func('int socket(int domain, int type, int protocol)');
const cSendto = libc.func('long sendto(int fd, const void *buffer, size_t bytes, int flags, const void *to, int size)');
const cMallopt = libc.func('int mallopt(int parameter, int value)');
const cStrerror = libc.func('const char *strerror(int errno)');
// The date outgrows a 32-bit time in 2038, so armhf takes the 64-bit forms, which glibc has had since 2.34.
const is32Bit = koffi.sizeof('long') === 4;
const cClockGettime64 = libc.func(is32Bit ? '__clock_gettime64' : 'clock_gettime', 'int', ['int', 'void *']);
const cLocaltime64 = libc.func(is32Bit ? '__localtime64_r' : 'localtime_r', 'void', ['void *', 'void *']);

const CLOCK_REALTIME = 0;
const CLOCK_MONOTONIC = 1;
const TIMER_ABSTIME = 1;
const SCHED_FIFO = 1;
const SCHED_RESET_ON_FORK = 0x40000000;
const FUTEX_WAIT_PRIVATE = 128;
const FUTEX_WAKE_PRIVATE = 129;
const AF_UNIX = 1;
const SOCK_STREAM = 1;
const SOCK_DGRAM = 2;
const SOCK_CLOEXEC = 0x80000;
const MSG_DONTWAIT = 0x40;
const MSG_NOSIGNAL = 0x4000;
const M_TRIM_THRESHOLD = -1;
const THIS_THREAD = 0;
const EINTR = koffi.os.errno.EINTR;

/**
 * A `struct timespec`: two C longs, of which only the low halves are used. On armhf these symbols keep their 32-bit
 * time even where the distribution has moved to 64 bits, and seconds since boot fit in that.
 */
export type Timespec = Int32Array;
export const SECONDS = 0;
export const NANOSECONDS = koffi.sizeof('long') / Int32Array.BYTES_PER_ELEMENT;

export function newTimespec(): Timespec {
  return new Int32Array(2 * NANOSECONDS);
}

/** Reads CLOCK_MONOTONIC, the clock of `process.hrtime` and of GPIO edge timestamps. */
export function clockGettime(into: Timespec): void {
  cClockGettime(CLOCK_MONOTONIC, into);
}

/** Sleeps until CLOCK_MONOTONIC reaches the deadline; a signal does not cut it short. */
export function clockNanosleep(deadline: Timespec): void {
  while (cClockNanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, deadline, null) === EINTR);
}

/** glibc has no wrapper for futex. The one of armhf takes a 32-bit time, as `Timespec` is there. */
const FUTEX_CALLS: Partial<Record<NodeJS.Architecture, number>> = { x64: 202, arm64: 98, arm: 240 };
const SYS_FUTEX = FUTEX_CALLS[process.arch];
if (SYS_FUTEX === undefined) throw new Error(`rungate runs on x64, arm64 and armhf, not on ${process.arch}.`);

/** Sleeps while the first word holds `value`, until a wake, a signal or the end of the timeout. */
export function futexWait(word: Int32Array, value: number, timeout: Timespec): void {
  cFutex(SYS_FUTEX, word, FUTEX_WAIT_PRIVATE, value, timeout);
}

/** Wakes one thread that sleeps on the first word. */
export function futexWake(word: Int32Array): void {
  cFutex(SYS_FUTEX, word, FUTEX_WAKE_PRIVATE, 1, null);
}

export function socketPair(): Int32Array {
  const fds = new Int32Array(2);
  const result = orErrno(cSocketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, fds));
  if (result < 0) throw new Error(`Cannot make a socket pair: ${errnoText(result)}.`);
  return fds;
}

const oneByte = new Uint8Array(1);

/** Never blocks: a full socket drops the byte, and its reader has others to wake it. */
export function sendByte(fd: number): void {
  cSend(fd, oneByte, 1, MSG_DONTWAIT | MSG_NOSIGNAL);
}

/**
 * Node has no Unix datagram sockets. An abstract name starts with a zero. Never blocks, but does allocate.
 * Gives the number of bytes sent, or minus the error number.
 */
export function sendDatagram(path: string, bytes: Uint8Array): number {
  const address = Buffer.concat([new Uint8Array(Uint16Array.of(AF_UNIX).buffer), Buffer.from(path)]);
  const fd = orErrno(cSocket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  if (fd < 0) return fd;
  const result = orErrno(cSendto(fd, bytes, bytes.length, MSG_DONTWAIT | MSG_NOSIGNAL, address, address.length));
  closeSync(fd);
  return result;
}

/** Indexes into a `struct tm`. Months count from 0, years from 1900, and weekday 0 is Sunday. */
export const Tm = { second: 0, minute: 1, hour: 2, day: 3, month: 4, year: 5, weekday: 6 } as const;
export const TM_WORDS = 16;
const wallTime = new Int32Array(4);

/** Fills in the local date and time, and gives the nanoseconds past that second. */
export function localTime(tm: Int32Array): number {
  cClockGettime64(CLOCK_REALTIME, wallTime);
  cLocaltime64(wallTime, tm);
  return wallTime[2];
}

/** Moves the calling thread, and nothing that it starts, to SCHED_FIFO. Gives 0, or minus the error number. */
export function schedSetFifo(priority: number): number {
  return orErrno(cSchedSetscheduler(THIS_THREAD, SCHED_FIFO | SCHED_RESET_ON_FORK, Int32Array.of(priority)));
}

/** Makes `free` give back what is unused at the top of a heap beyond this. Left alone, glibc raises the limit to 64 MB. */
export function setTrimThreshold(bytes: number): void {
  cMallopt(M_TRIM_THRESHOLD, bytes);
}

/** Gives the call's result, or minus the error number. `request` may be signed or unsigned. */
export function ioctl(fd: number, request: number, argument: NodeJS.TypedArray): number {
  return orErrno(cIoctl(fd, request, argument));
}

/** Gives the number of bytes read, or minus the error number. */
export function read(fd: number, into: NodeJS.TypedArray, bytes: number = into.byteLength): number {
  return orErrno(cRead(fd, into, bytes < into.byteLength ? bytes : into.byteLength));
}

/** `EBUSY`, for an error number of either sign. */
export function errnoName(errno: number): string {
  return getSystemErrorName(-Math.abs(errno));
}

/** `Device or resource busy (EBUSY)`, for an error number of either sign. */
export function errnoText(errno: number): string {
  return `${cStrerror(Math.abs(errno))} (${errnoName(errno)})`;
}

function orErrno(result: number): number {
  return result < 0 ? -koffi.errno() : result;
}
