// Lists that the browser keeps, and that a link can add to.
import { useEffect } from 'preact/hooks';
import type { Route } from '../navigation';
import { Store } from '../store';

const FORMAT = 1;

/** A value in local storage, as `{format: 1, ...}`. `from` makes a sound value of any fields, or of none. */
export class Kept<Value extends object> extends Store<Value> {
  constructor(
    private readonly key: string,
    private readonly from: (fields: Record<string, unknown>) => Value,
  ) {
    super(from(load(key)));
  }

  /** Where storage is off or full, the value lasts as long as the page. */
  change(fields: Partial<Value>): void {
    this.set({ ...this.value, ...fields });
    try {
      localStorage.setItem(this.key, JSON.stringify({ format: FORMAT, ...this.value }));
    } catch (error) {
      console.warn(error);
    }
  }

  followOtherTabs(): void {
    addEventListener('storage', ({ key }) => key === this.key && this.set(this.from(load(key))));
  }
}

/** What is damaged, or of another format, is set aside and not overwritten. */
function load(key: string): Record<string, unknown> {
  try {
    const text = localStorage.getItem(key);
    if (text === null) return {};
    const fields = parsed(text);
    if (fields.format === FORMAT) return fields;
    localStorage.setItem(`${key}.kept`, text);
  } catch (error) {
    console.warn(error);
  }
  return {};
}

function parsed(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

/** Takes each `?add=NAME` out of the address, so that going back or reloading does not add it again. */
export function useAdditions(route: Route, add: (name: string) => unknown): void {
  useEffect(() => {
    const names = route.query.getAll('add');
    names.forEach((name) => add(name));
    if (names.length > 0) location.replace(`#/${route.page}`);
  }, [route]);
}
