// How the page writes times and values.

/** In ms up to ten seconds and in s beyond, or in the unit that suits `likeUs`. */
export function showTime(us: number, likeUs = us): string {
  const whole = Math.round(us);
  return likeUs < 10_000_000 ? `${whole / 1000} ms` : `${whole / 1e6} s`;
}

export function showValue(value: number): string {
  if (Number.isNaN(value)) return '?';
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}

/** Cuts a text to so many columns of a fixed-width font, in which a CJK character takes two. */
export function fitted(text: string, columns: number): string {
  const characters = [...text];
  let used = 0;
  const over = characters.findIndex((character) => (used += character >= '\u2e80' ? 2 : 1) > columns);
  return over < 0 ? text : `${characters.slice(0, Math.max(over - 1, 0)).join('')}…`;
}
