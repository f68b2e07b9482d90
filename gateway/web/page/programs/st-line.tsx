import type { VNode } from 'preact';
import type { Reading } from '../../api/types';
import type { NamePattern, SourceLine, SourcePiece } from '../../programs/types';
import { Bit, classes, Icon } from '../components';
import { formatValue } from '../device/format-value';
import { openDevice } from '../navigation';

const DEEPEST_HANG = 12;

export interface Live {
  readonly readings: ReadonlyMap<string, Reading>;
  readonly nameOf: (pattern: NamePattern) => string | undefined;
}

function Piece({ piece: { text, kind, name: pattern, isBit }, live }: { piece: SourcePiece; live: Live }): VNode {
  const name = pattern && live.nameOf(pattern);
  if (name === undefined) return <span class={kind}>{text}</span>;
  const reading = live.readings.get(name);
  const level = isBit && reading?.value !== undefined && (reading.value ? 'on' : 'off');
  return (
    <button
      type="button"
      class={classes('st-name', level)}
      title={reading?.comment}
      tabIndex={reading ? -1 : 0}
      onClick={() => openDevice(name)}
    >
      {text}
    </button>
  );
}

/** In characters. What wraps hangs further in than this. */
const indentOf = (line: SourceLine | undefined): number =>
  Math.min(line?.pieces.at(0)?.text.replaceAll('\t', '    ').search(/\S|$/) ?? 0, DEEPEST_HANG);

interface LineProps {
  number: number;
  line: SourceLine | undefined;
  live: Live;
  isTarget: boolean;
  isError: boolean;
}

export function StLine({ number, line, live, isTarget, isError }: LineProps): VNode {
  const values = (line?.values ?? []).flatMap(({ name, shown }) => {
    const reading = live.readings.get(live.nameOf(name) ?? '');
    return reading?.value === undefined ? [] : [{ reading, shown: live.nameOf(shown) }];
  });
  return (
    <div
      class={classes('st-line', isTarget && 'target', isError && 'error')}
      data-line={number}
      aria-current={isTarget ? 'location' : undefined}
    >
      <span class="st-number">
        {isError ? <Icon name="warning" /> : isTarget && <Icon name="right" />}
        {isError && <span class="visually-hidden">Error in line </span>}
        {number}
      </span>
      <code style={{ '--indent': indentOf(line) }}>
        {line?.pieces.map((piece, at) => (
          <Piece key={at} piece={piece} live={live} />
        ))}
      </code>
      <span class="st-values">
        {values.map(({ reading, shown }, at) => (
          <button
            key={at}
            type="button"
            class={classes('st-value', reading.forced && 'forced')}
            onClick={() => openDevice(reading.name)}
          >
            <span>{shown}</span>
            {reading.type === 'BOOL' ? <Bit value={reading.value} /> : <b>{formatValue(reading)}</b>}
            {reading.forced && <i>forced</i>}
            {reading.lost && <i>module lost</i>}
          </button>
        ))}
      </span>
    </div>
  );
}
