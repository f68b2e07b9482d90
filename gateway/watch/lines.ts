// What `watch` prints to a file or a pipe: everything at first and after a loss, and otherwise what changed.
import type { Mode } from '../../runtime/scan/status';
import { oneLine, spellNonFinite } from '../common/output';
import type { Row, View } from './follow';

interface Change {
  readonly time: string;
  readonly mode?: Mode;
  readonly isNewMode: boolean;
  readonly rows: readonly Row[];
  readonly forced: readonly string[];
}

function onChange(changed: (change: Change) => void, lost: (time: string, reason: string) => void): View {
  let state: Mode | 'lost' | 'new' | undefined = 'new';
  return (frame) => {
    const time = frame.at.toISOString();
    const before = state;
    state = 'lost' in frame ? 'lost' : frame.mode;
    if ('lost' in frame) return before === 'lost' ? undefined : lost(time, frame.lost);
    const rows = frame.rows.filter((row) => row.changed || before === 'new' || before === 'lost');
    const forced = frame.rows.filter((row) => row.forced).map(({ name }) => name);
    if (rows.length > 0 || state !== before)
      changed({ time, mode: frame.mode, isNewMode: state !== before, rows, forced });
  };
}

export function textLines(print: (line: string) => void): View {
  return onChange(
    ({ time, mode, isNewMode, rows }) => {
      if (isNewMode && mode) print(`${time} CPU in ${mode.toUpperCase()}`);
      for (const { name, value, forced } of rows)
        print(`${time} ${name} = ${JSON.stringify(value, spellNonFinite)}${forced ? ' (forced)' : ''}`);
    },
    (time, reason) => print(`${time} LOST: ${oneLine(reason)}`),
  );
}

export function jsonLines(print: (line: object) => void): View {
  return onChange(
    ({ time, mode, rows, forced }) =>
      print({
        time,
        online: true,
        mode,
        values: Object.fromEntries(rows.map(({ name, value }) => [name, value])),
        forced,
      }),
    (time, error) => print({ time, online: false, error }),
  );
}
