import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import type { IncomingHttpHeaders } from 'node:http';
import { extname, join } from 'node:path';
import { ApiError } from './api/errors';
import { Reply } from './api/reply';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** The built page, read whole when it is first asked for. A request's path is only ever a key, never a file's name. */
export class PageFiles {
  private files: Promise<Map<string, Reply>> | undefined;

  constructor(private readonly folder: string) {}

  async find(path: string, headers: IncomingHttpHeaders): Promise<Reply | undefined> {
    const file = (await (this.files ??= this.read())).get(path === '/' ? '/index.html' : path);
    const isCurrent = file && headers['if-none-match']?.includes(file.headers.ETag);
    return isCurrent ? new Reply(304, file.contentType, '', file.headers) : file;
  }

  private async read(): Promise<Map<string, Reply>> {
    try {
      const names = (await readdir(this.folder)).filter((name) => extname(name) in TYPES);
      return new Map(await Promise.all(names.map(async (name) => [`/${name}`, await this.replyOf(name)] as const)));
    } catch {
      this.files = undefined;
      throw new ApiError('unavailable', "the page's files cannot be read; in a checkout, run: npm run build");
    }
  }

  private async replyOf(name: string): Promise<Reply> {
    const body = await readFile(join(this.folder, name));
    const ETag = `"${createHash('sha256').update(body).digest('base64url').slice(0, 22)}"`;
    return new Reply(200, TYPES[extname(name)], body, { ETag, 'Cache-Control': 'no-cache' });
  }
}
