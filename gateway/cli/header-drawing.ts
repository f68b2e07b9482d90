import stringWidth from 'string-width';
import type { Board } from '../../boards/board';
import { pinTitle, type PinSettings } from '../../drivers/gpio/settings';
import { formatDevice } from '../../runtime/memory/devices';
import { oneLine } from '../common/output';
import type { Project } from '../project/project';

type Mapping = Pick<Project, 'name' | 'gpio' | 'comments' | 'boardFile'>;

/** Each row then fits in 80 columns. */
const NOTE_COLUMNS = 25;
const NAME_COLUMNS = 'GPIO27'.length;

/** The header from above, with odd pins on the left, and then each mapped pin in full. */
export function drawHeader(board: Board, project: Mapping | undefined): string {
  const pins = project?.gpio.pins ?? [];
  const commentOf = (pin: PinSettings): string | undefined => project?.comments.get(deviceOf(pin));
  const terminalOf = (line: string): string | undefined => project?.boardFile?.terminals.get(line);
  const cells = [
    ...board.otherPins.map((other) => ({ ...other, note: '', mapped: undefined })),
    ...board.lines.map(({ name, pin, interface: shared }) => {
      const mapped = pins.find(({ line }) => line === name);
      const idle = terminalOf(name) ?? shared?.toUpperCase();
      const note = mapped ? words(deviceOf(mapped), commentOf(mapped) ?? terminalOf(name)) : idle ? `(${idle})` : '';
      return { name, pin, mapped, note: fit(oneLine(note)) };
    }),
  ].sort((one, other) => one.pin - other.pin);

  const margin = Math.max(...cells.map(({ pin, note }) => (pin % 2 === 1 ? stringWidth(note) : 0)));
  const edge = `${' '.repeat(margin + NAME_COLUMNS + 2)}+-----------+`;
  const rows = Array.from({ length: cells.length / 2 }, (_, row) => {
    const [left, right] = cells.slice(2 * row);
    return [
      ' '.repeat(margin - stringWidth(left.note)) + left.note,
      left.name.padStart(NAME_COLUMNS),
      `| ${String(left.pin).padStart(2)} ${left.mapped ? '#' : '.'} ${right.mapped ? '#' : '.'} ${String(right.pin).padEnd(2)} |`,
      right.name.padEnd(NAME_COLUMNS),
      right.note,
    ]
      .join(' ')
      .trimEnd();
  });
  const details = pins.map((pin) => {
    const place = `pin ${cells.find(({ mapped }) => mapped === pin)?.pin}`;
    const facts = [place, terminalOf(pin.line), ...settingsOf(pin)].filter(Boolean).join(', ');
    return oneLine(words(`${pinTitle(pin)}: ${facts}.`, commentOf(pin)));
  });
  const title = [project?.name, project?.boardFile?.title, board.title].filter(Boolean).join(' on ');
  const key = 'Pin 1 has the square pad. # is mapped; (brackets) show what a free pin is for.';
  return [oneLine(title), edge, ...rows, edge, key, ...(details.length > 0 ? ['', ...details] : [])].join('\n');
}

function deviceOf({ direction, point }: PinSettings): string {
  return formatDevice(direction === 'input' ? 'X' : 'Y', point);
}

function settingsOf(pin: PinSettings): (string | false | undefined)[] {
  const common = [pin.direction, pin.pull && `pull ${pin.pull}`, pin.invert && 'inverted'];
  if (pin.direction === 'input') return common;
  return [...common, pin.openDrain && 'open drain', pin.pwm && 'hardware PWM', `safe ${pin.safe}`];
}

function words(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

/** Cuts between whole characters, by the columns that they take. */
function fit(text: string): string {
  if (stringWidth(text) <= NOTE_COLUMNS) return text;
  let kept = '';
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (stringWidth(`${kept}${segment}...`) > NOTE_COLUMNS) break;
    kept += segment;
  }
  return `${kept}...`;
}
