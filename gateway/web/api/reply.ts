/** A whole answer. A route gives one only for what is not JSON with status 200. */
export class Reply {
  constructor(
    readonly status: number,
    readonly contentType: string,
    readonly body: string | Uint8Array,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {}

  static json(data: unknown, status = 200): Reply {
    return new Reply(status, 'application/json; charset=utf-8', `${JSON.stringify(data)}\n`);
  }
}
