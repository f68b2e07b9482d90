import { topicLevel } from '../project/server-settings/mqtt';

export class Topics {
  readonly online: string;
  readonly status: string;
  readonly set: string;
  readonly reply: string;

  constructor(readonly prefix: string) {
    this.online = `${prefix}/online`;
    this.status = `${prefix}/status`;
    this.set = `${prefix}/set`;
    this.reply = `${prefix}/reply`;
  }

  value(name: string): string {
    return `${this.prefix}/value/${topicLevel(name)}`;
  }
}
