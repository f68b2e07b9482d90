// A live run moves machinery, so it says what it will do, and asks.
import { createInterface } from 'node:readline';
import { ioPointsOf } from '../../../runtime/points/bit-writes';
import type { Point } from '../../../runtime/points/point';
import { CommandError, Exit } from '../../common/command-error';
import { oneLine, printError } from '../../common/output';
import type { Need } from '../needs';
import type { Station } from './station';

const MOST_NAMED = 40;

function withDevice(point: Point): string {
  const bits = ioPointsOf(point).map(({ text }) => text);
  return point.declared && bits.length > 0 ? `${point.text} (${bits.join(' ')})` : point.text;
}

function deedsOf(need: Need): [heading: string, text: string][] {
  switch (need.to) {
    case 'write':
    case 'stick':
    case 'make edges':
      return need.points.map((point) => [
        point.device === 'Y' ? 'Drives' : point.device === 'X' ? 'Forces' : 'Writes',
        withDevice(point),
      ]);
    case 'change mode':
      return [['Requests', need.mode.toUpperCase()]];
    case 'restart':
      return [['Requests', 'RESET']];
    case 'disconnect':
      return [['Unplugs', need.module]];
    default:
      return [];
  }
}

/** What these needs do to a controller. Every output is named, however many there are. */
export function describeDeeds(needs: readonly Need[]): Station['about'] {
  const deeds = needs.flatMap(deedsOf);
  return ['Drives', 'Forces', 'Writes', 'Requests', 'Unplugs'].flatMap((heading) => {
    const texts = [...new Set(deeds.flatMap(([its, text]) => (its === heading ? text : [])))];
    const shown = heading === 'Writes' ? texts.slice(0, MOST_NAMED) : texts;
    const more = texts.length > shown.length ? ` and ${texts.length - shown.length} more` : '';
    return texts.length > 0 ? [[heading, shown.join(', ') + more] as const] : [];
  });
}

/** All of it goes to standard error. Throws unless the answer is yes. With nothing to run, there is nothing to ask. */
export async function obtainConsent(about: Station['about'], isGiven: boolean, hasWork: boolean): Promise<void> {
  printError(about.map(([heading, text]) => `${`${heading}:`.padEnd(10)}${oneLine(text)}`).join('\n'));
  if (isGiven) return;
  if (!process.stdin.isTTY || !process.stderr.isTTY)
    throw new CommandError('a live run can move machinery, and there is no terminal to ask on; give --yes', Exit.usage);
  if (hasWork && !/^y(es)?$/i.test((await ask('Is everyone clear of the machine? Run these cases? [y/N] ')).trim()))
    throw new CommandError('the answer was not yes, so nothing was run');
}

/** The end of input is an empty answer. */
async function ask(question: string): Promise<string> {
  process.stderr.write(question);
  const lines = createInterface({ input: process.stdin, terminal: false });
  try {
    for await (const line of lines) return line;
    return '';
  } finally {
    lines.close();
  }
}
