// The monitor's page loads this file too, so it imports nothing.

/** A spreadsheet would compute this, or read it as a number, a date or a truth value, or drop its apostrophe. */
const NOT_PLAIN_TEXT = /^(?:[^\p{L}]|true$|false$)/iu;
/** A spreadsheet that splits at semicolons or tabs does not see the quotes, and starts a cell here. */
const INNER_FORMULA = /([;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

export function csvField(value: number | string | object): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : csvField(String(value));
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const marked = (NOT_PLAIN_TEXT.test(text) ? "'" : '') + text.replace(INNER_FORMULA, "$1'");
  return `"${marked.replaceAll('"', '""')}"`;
}

export const csvLine = (fields: readonly string[]): string => `${fields.join(',')}\r\n`;
