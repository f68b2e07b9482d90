// What TRACE has saved in the state folder, and the copies that people keep beside it.
import { lstat, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { DiskFolder } from '../../../drivers/storage/disk-folder';
import { readWhole } from '../../../drivers/storage/folder';
import type { Route } from '../api/contract';
import { ApiError } from '../api/errors';
import { Reply } from '../api/reply';
import type { TraceEntry, TracesView } from './types';

const TRACE_NAME = /^trace[\w-]{0,40}\.json$/;

async function listTraces(stateDir: string): Promise<TraceEntry[]> {
  const names = (await readdir(stateDir).catch(() => [])).filter((name) => TRACE_NAME.test(name));
  const files = await Promise.all(names.map((name) => lstat(join(stateDir, name)).catch(() => undefined)));
  return files
    .flatMap((file, at) =>
      file?.isFile() ? { name: names[at], bytes: file.size, saved: file.mtime.toISOString() } : [],
    )
    .sort((one, other) => other.saved.localeCompare(one.saved));
}

export const tracesRoute: Route = {
  method: 'GET',
  path: '/api/v1/traces',
  changes: false,
  handle: async ({ gateway }): Promise<TracesView> => ({ traces: await listTraces(gateway.stateDir) }),
};

export const traceRoute: Route = {
  method: 'GET',
  path: '/api/v1/traces/:name',
  changes: false,
  async handle({ gateway }, { params }) {
    // Only a name that the folder itself gave becomes a path.
    const trace = (await listTraces(gateway.stateDir)).find(({ name }) => name === params.name);
    if (!trace) throw new ApiError('not-found', 'the state folder has no trace of that name');
    try {
      return new Reply(200, 'application/json; charset=utf-8', readWhole(new DiskFolder(gateway.stateDir), trace.name));
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      throw new ApiError('refused', `${trace.name} cannot be read: ${code ?? message}`);
    }
  },
};
