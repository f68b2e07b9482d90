const RETRY_MS = 10;

/** A new folder in sysfs belongs to root until udev has seen it. Blocks until `check` passes, or throws what it threw. */
export function awaitUdev(check: () => void, isCurable: (error: unknown) => boolean, patienceMs = 2000): void {
  const never = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  for (let waitedMs = 0; ; waitedMs += RETRY_MS) {
    try {
      return check();
    } catch (error) {
      if (!isCurable(error) || waitedMs >= patienceMs) throw error;
      Atomics.wait(never, 0, 0, RETRY_MS);
    }
  }
}
