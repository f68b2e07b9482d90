// The API on a virtual gateway, with no transport.
import { Api } from '../../../../gateway/web/api/api';
import type { Topic } from '../../../../gateway/web/api/contract';
import { ROUTES } from '../../../../gateway/web/routes';
import { TOPICS } from '../../../../gateway/web/topics';
import { projectOf, VirtualGateway } from '../../../support/virtual-gateway';

export const OPERATOR = 'operator ann at 127.0.0.1';

export class ApiRig {
  readonly gateway: VirtualGateway;
  readonly api: Api;

  constructor(yaml = '', st?: string, topics: readonly Topic[] = []) {
    this.gateway = new VirtualGateway(yaml, st);
    this.api = new Api(this.gateway, ROUTES, [...TOPICS, ...topics]);
  }

  /** A GET, or with a body a POST. */
  async ask(url: string, body?: unknown) {
    const { pathname, searchParams: query } = new URL(url, 'http://127.0.0.1/api/v1/');
    const match = this.api.find(body === undefined ? 'GET' : 'POST', pathname);
    if (!match) throw new Error(`No route has ${pathname}`);
    const reply = await this.api.answer(match, { query, body, source: OPERATOR });
    const text = String(reply.body);
    return { status: reply.status, text, json: reply.contentType.includes('json') ? JSON.parse(text) : undefined };
  }

  async readings(...names: string[]) {
    return (await this.ask(`values?${new URLSearchParams(names.map((name) => ['name', name]))}`)).json.readings;
  }

  /** Only the labels change: memory stays as it is. */
  reload(st: string) {
    const project = projectOf('', st);
    Object.assign(this.gateway, { project });
    this.gateway.events.emit('reload', project);
  }

  connect(isOperator = false) {
    const page = {
      unsent: 0,
      isDropped: false,
      messages: [] as ReturnType<typeof JSON.parse>[],
      /** The messages of this type since the last call. */
      take(type: string) {
        const taken = page.messages.filter((message) => message.type === type);
        page.messages = page.messages.filter((message) => message.type !== type);
        return taken;
      },
      subscribe(id: number, topic: string, params?: unknown) {
        client.receive(JSON.stringify({ type: 'subscribe', id, topic, params }));
      },
    };
    const client = this.api.connect({
      source: 'a page',
      isOperator,
      unsent: () => page.unsent,
      send: (text) => page.messages.push(JSON.parse(text)),
      drop: () => (page.isDropped = true),
    });
    return Object.assign(page, { client });
  }
}
