import { harmless } from '../../common/output';

/** HTML or XML that is safe to write out. Only `markup` makes it, so any plain string is escaped on its way in. */
class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** A template tag. Attributes must stand in double quotes. */
export function markup(parts: readonly string[], ...contents: readonly Content[]): Markup {
  return new Markup(parts.map((part, at) => part + render(contents[at])).join(''));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === undefined || content === false) return '';
  if (typeof content === 'object') return content.map(render).join('');
  return harmless(String(content))
    .replace(/[\ufffe\uffff]/g, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
