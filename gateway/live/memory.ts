// Giving back memory that V8 and the C library would keep for too long.
import { setTimeout as sleep } from 'node:timers/promises';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { setTrimThreshold } from '../../drivers/linux/libc';

type Collect = (only?: { readonly type: 'minor' }) => void;

/** V8 judges the rate of allocation by its last ten collections. A busy thread keeps what it has. */
const SHRINKING = { mostCollections: 100, apartMs: 100, toBytes: 4 * 2 ** 20 };

const UNUSED_HEAP_BYTES = 128 * 1024;

let collect: Collect | undefined;

/** An old module's machine code is freed only by a collection in each thread that held it, and a scan causes none. */
export function garbageCollector(): Collect {
  // Not on import, since a new flag makes V8 refuse the code cache of Node's own modules.
  if (!collect) setFlagsFromString('--expose-gc');
  return (collect ??= runInNewContext('gc') as Collect);
}

const youngBytes = (): number =>
  getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')?.space_size ?? 0;

/**
 * Compiling grows the young generation to 32 MB. V8 gives that back at a collection which finds the thread quiet, but
 * a quiet thread takes long to need one. Minor collections will do, and hold up no bus as a full one would.
 */
export async function shrinkYoungGeneration(): Promise<void> {
  for (let count = 0; count < SHRINKING.mostCollections && youngBytes() > SHRINKING.toBytes; count++) {
    await sleep(SHRINKING.apartMs, undefined, { ref: false });
    garbageCollector()({ type: 'minor' });
  }
}

/** Each of V8's compiler threads has a C heap, which would stay as large as the largest function that it has compiled. */
export function keepCHeapsSmall(): void {
  setTrimThreshold(UNUSED_HEAP_BYTES);
}
