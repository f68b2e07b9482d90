import type { DeviceRange } from '../settings';
import { clear, CLEARS } from './clear';
import type { Controller } from './controller';
import { DeviceAccess } from './device-access';
import { Box, Header, Item, itemWords, Mailbox, MODE_REQUESTS, REFUSALS, Stage, Verb } from './mailbox';
import { wakeups } from './wakeups';

/** The scan thread's end of the mailbox. */
export class RequestServer {
  private readonly mailbox: Mailbox;
  private readonly access: DeviceAccess;
  private readonly place = { shape: 0, address: 0, detail: 0, length: 0 };

  constructor(
    mailbox: SharedArrayBuffer,
    private readonly controller: Controller,
    private readonly latch: readonly DeviceRange[],
  ) {
    this.mailbox = new Mailbox(mailbox);
    this.access = new DeviceAccess(controller.io);
  }

  serve(): void {
    const { mailbox } = this;
    if (mailbox.stage !== Stage.posted || !mailbox.move(Stage.posted, Stage.serving)) return;
    let at: number = Box.first;
    for (let left = mailbox.words[Box.requests]; left > 0; left--) at = this.serveRequest(at);
    mailbox.move(Stage.serving, Stage.answered);
    wakeups.wakeAsync(mailbox.words);
  }

  /** Gives the start of the next request. */
  private serveRequest(header: number): number {
    const { words, bytes } = this.mailbox;
    const verb = words[header + Header.verb];
    if (verb === Verb.mode && !this.controller.modes.request(MODE_REQUESTS[words[header + Header.mode]]))
      words[header + Header.refusal] = REFUSALS.indexOf('stop-error');
    if (verb === Verb.clear)
      words[header + Header.refusal] = REFUSALS.indexOf(
        clear(this.controller, CLEARS[words[header + Header.mode]], this.latch),
      );
    const mayWrite = verb === Verb.write && this.checkWrite(header);
    let at = header + Header.words;
    for (let item = 0; item < words[header + Header.items]; item++) {
      const data = (at + Item.words) * 4;
      at = this.loadPlace(at);
      if (verb === Verb.read) this.access.read(this.place, bytes, data);
      else if (mayWrite) this.access.write(this.place, bytes, data);
    }
    return at;
  }

  private checkWrite(header: number): boolean {
    const { words } = this.mailbox;
    let at = header + Header.words;
    for (let item = 0; item < words[header + Header.items]; item++) {
      const data = (at + Item.words) * 4;
      at = this.loadPlace(at);
      const refusal = this.access.refusalOf(this.place, this.mailbox.bytes, data);
      if (refusal === undefined && !this.access.touchesRealInput(this.place)) continue;
      words[header + Header.refusal] = REFUSALS.indexOf(refusal ?? 'real-input');
      words[header + Header.refusedItem] = item;
      return false;
    }
    return true;
  }

  /** Gives the start of the next item. */
  private loadPlace(at: number): number {
    const { place } = this;
    const { words } = this.mailbox;
    place.shape = words[at + Item.shape];
    place.address = words[at + Item.address];
    place.detail = words[at + Item.detail];
    place.length = words[at + Item.length];
    return at + itemWords(place.length);
  }
}
