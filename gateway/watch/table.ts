import stringWidth from 'string-width';
import { oneLine, spellNonFinite } from '../common/output';
import { Screen } from '../common/screen';
import type { Frame, Row, View } from './follow';

const CHANGED_MS = 1000;
const WIDEST_VALUE = 40;
const Style = { bold: '1', dim: '2', forced: '1;33', alarm: '1;37;41' } as const;

const pad = (text: string, width: number): string => ' '.repeat(Math.max(0, width - stringWidth(text)));
const widest = (texts: readonly string[]): number => Math.max(...texts.map((text) => stringWidth(text)));
const clock = (at: Date): string => at.toTimeString().slice(0, 8);

/** Draws frames as lines for a terminal. */
export class Table {
  private rows: readonly Row[] = [];
  private lastHeard = new Date();
  private readonly changedAt = new Map<string, number>();
  /** It never shrinks, so that the columns keep still. */
  private valueWidth = 6;

  constructor(
    private readonly title: string,
    private readonly hasColours: boolean,
  ) {}

  lines(frame: Frame, height: number): string[] {
    const now = frame.at.getTime();
    const isLost = 'lost' in frame;
    if (!isLost) [this.rows, this.lastHeard] = [frame.rows, frame.at];
    for (const { name, changed } of isLost ? [] : this.rows) if (changed) this.changedAt.set(name, now);
    const head = isLost
      ? [this.paint(Style.alarm, ` LOST since ${clock(this.lastHeard)}, trying again `), oneLine(frame.lost)]
      : [
          `${this.paint(Style.bold, frame.mode?.toUpperCase() ?? 'ONLINE')}  ${clock(frame.at)}  ${oneLine(this.title)}`,
          '',
        ];
    const shown = this.rows.slice(0, Math.max(1, height - head.length - 2));
    const names = shown.map(({ name, device }) => oneLine(device ? `${name} (${device})` : name));
    // An old value must not pass for a live one.
    const values = shown.map(({ value }) => (isLost ? '?' : oneLine(JSON.stringify(value, spellNonFinite))));
    const nameWidth = widest(['Name', ...names]);
    this.valueWidth = Math.min(WIDEST_VALUE, Math.max(this.valueWidth, widest(values)));
    const line = (name: string, value: string, marks: string, comment: string): string =>
      `${name}${pad(name, nameWidth)}  ${pad(value, this.valueWidth)}${value} ${marks}  ${comment}`.trimEnd();
    const body = shown.map(({ name, forced, comment = '' }, at) => {
      if (isLost) return this.paint(Style.dim, line(names[at], values[at], '  ', oneLine(comment)));
      const isFresh = now - (this.changedAt.get(name) ?? -Infinity) < CHANGED_MS;
      const text = line(names[at], values[at], (forced ? 'F' : ' ') + (isFresh ? '*' : ' '), oneLine(comment));
      return forced ? this.paint(Style.forced, text) : isFresh ? this.paint(Style.bold, text) : text;
    });
    const hidden = this.rows.length - shown.length;
    const foot = `${hidden > 0 ? `${hidden} more do not fit.  ` : ''}F forced  * just changed  Ctrl-C quits`;
    return [
      ...head,
      this.paint(Style.dim, line('Name', 'Value', '  ', 'Comment')),
      ...body,
      this.paint(Style.dim, foot),
    ];
  }

  private paint(style: string, text: string): string {
    return this.hasColours ? `\x1b[${style}m${text}\x1b[0m` : text;
  }
}

export function liveTable(title: string): View {
  const screen = new Screen();
  const table = new Table(title, process.stdout.hasColors());
  return (frame) => screen.draw(table.lines(frame, process.stdout.rows > 1 ? process.stdout.rows - 1 : Infinity));
}
