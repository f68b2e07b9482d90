import type { Stored } from '../compiled';
import type { CheckedRoutine, Holder, Origin, Place, Remembered } from '../ir';
import { BOOL, placeAt } from '../places';
import type { Probe } from '../probes';
import type { Region } from '../storage';

export interface BodyOwner {
  readonly kind: 'program' | 'function' | 'function-block';
  readonly name: string;
  readonly routine?: CheckedRoutine;
  /** Where its edge memories and state go, and the list that records them. */
  readonly region: Region;
  readonly origin: Origin;
  readonly stored: Stored[];
}

/** FNV-1a. */
function hashOf(text: string): string {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** What the checker keeps track of as it walks through one program or routine. */
export class BodyState {
  loopDepth = 0;
  branchDepth = 0;
  /** Counts the instructions checked so far. */
  weight = 0;
  /** The text of the rung or the statements around the present instruction. */
  surroundings = '';
  /** In a coverage build, the probe at the start of the statements being checked. */
  probe: Probe | undefined;
  readonly masterControls: { readonly nesting: number; readonly blocked: Place; readonly condition: string }[] = [];
  private readonly holders: Holder[] = [];
  private readonly occurrences = new Map<string, number>();

  constructor(readonly owner: BodyOwner) {}

  get blockedBy(): Place | undefined {
    return this.masterControls.at(-1)?.blocked;
  }

  /** All the text that decides whether the present instruction runs. */
  get conditions(): string {
    return this.masterControls.map(({ condition }) => condition).join('') + this.surroundings;
  }

  enter(text: string): void {
    this.surroundings += ` ${text}`;
  }

  /** Tells the edges from `owner.stored[first]` on from their like elsewhere, by what they lead to. */
  leadTo(first: number, consequence: () => string): void {
    const { stored } = this.owner;
    let text: string | undefined;
    for (let at = first; at < stored.length; at++) {
      const { code } = stored[at];
      if (code !== undefined) stored[at] = { ...stored[at], code: `${code} ${(text ??= consequence())}` };
    }
  }

  /** Memory whose identity comes from the code around it and not from its position, so that it survives an edit. */
  remember(what: string, bytes: number, kind: Stored['kind']): Place {
    const key = `${this.owner.name}/${what}/${hashOf(this.surroundings)}`;
    const occurrence = this.occurrences.get(key) ?? 0;
    this.occurrences.set(key, occurrence + 1);
    const place = this.reserve(bytes);
    const code = kind === 'state' ? undefined : `${what} ${this.conditions}`;
    this.owner.stored.push({ identity: `${key}/${occurrence}`, address: place.address, bytes, kind, code });
    return place;
  }

  /** Memory that may start again from 0 after an edit. */
  reserve(bytes: number): Place {
    const address = this.owner.region.take(bytes, bytes === 1 ? 1 : 2);
    const type =
      bytes === 1 ? BOOL : ({ kind: 'ARRAY', element: { kind: 'INT' }, ranges: [{ from: 1, to: bytes / 2 }] } as const);
    return placeAt(address, type, this.owner.origin);
  }

  hold(holder: Holder): void {
    this.holders.push(holder);
  }

  /** Checks a stretch of code, and gives what that code remembers from scan to scan. */
  track<Result>(check: () => Result): [Result, Remembered] {
    const { region, origin } = this.owner;
    const [start, held] = [region.position, this.holders.length];
    const result = check();
    return [
      result,
      {
        first: placeAt(start, BOOL, origin),
        bytes: region.position - start,
        holders: this.holders.slice(held),
        loopDepth: this.loopDepth,
      },
    ];
  }
}
