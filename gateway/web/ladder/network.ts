// Turns the steps of one rung into series, parallel blocks and forks.
import type { InstructionCall, RungStep } from '../../../runtime/compiler/ir';
import type { LadderElement, LadderGroup, Net } from './types';

const MOST_DEPTH = 200;
/** A result that is used twice in a way that no wire can show is drawn twice, which can double a rung at each step. */
const MOST_REPEATS = 1000;

/** A result, as the last of the things in series that lead to it. Results that share a start share its links. */
interface Link {
  readonly before?: Link;
  readonly part: InstructionCall | readonly Link[];
}

class TooInvolved extends Error {}

const isBlock = (part: Link['part']): part is readonly Link[] => Array.isArray(part);
const branchesOf = (link: Link): readonly Link[] => (!link.before && isBlock(link.part) ? link.part : [link]);
const either = (left: Link, right: Link): Link => ({ part: [...branchesOf(left), ...branchesOf(right)] });

function unwind(last: Link | undefined): Link[] {
  const links: Link[] = [];
  for (let link = last; link; link = link.before) links.push(link);
  return links.reverse();
}

/** Each output, with all that leads to it. */
function outputsOf(steps: readonly RungStep[]): Link[] {
  const results: Link[] = [];
  const outputs: Link[] = [];
  for (const step of steps) {
    if (step.kind === 'unconditional') outputs.push({ part: step.call });
    else if (step.kind === 'output' || step.kind === 'fault-check')
      outputs.push({ before: results[step.result], part: step.call });
    else if (step.kind === 'copy') results[step.result] = results[step.from];
    else if (step.kind === 'or') results[step.result] = either(results[step.result], results[step.result + 1]);
    else if (step.kind === 'and')
      results[step.result] = { before: results[step.result], part: branchesOf(results[step.result + 1]) };
    else if (step.kind === 'contact') {
      const { result, call: part } = step;
      const { contact } = part.form.declaration;
      if (contact === 'or') results[result] = either(results[result], { part });
      else results[result] = { before: contact === 'load' ? undefined : results[result], part };
    }
  }
  return outputs;
}

const group = (kind: LadderGroup['kind'], parts: Net[]): Net => (parts.length === 1 ? parts[0] : { kind, parts });

/** Calls `elementOf` in the order of execution. Gives nothing for a rung that is too involved to draw. */
export function networkOf(
  steps: readonly RungStep[],
  elementOf: (call: InstructionCall) => LadderElement,
): Net | undefined {
  let room = steps.length + MOST_REPEATS;

  function partOf({ part }: Link, depth: number): Net {
    if (depth > MOST_DEPTH || (!isBlock(part) && --room < 0)) throw new TooInvolved();
    if (!isBlock(part)) return elementOf(part);
    const branch = (last: Link): Net =>
      group(
        'series',
        unwind(last).map((link) => partOf(link, depth + 1)),
      );
    return { kind: 'parallel', parts: part.map(branch) };
  }

  /** The paths are the same before `from`. */
  function fork(paths: readonly Link[][], from: number, depth: number): Net {
    const branches: Link[][][] = [];
    for (const path of paths) {
      const last = branches.at(-1);
      if (last?.[0][from] === path[from]) last.push(path);
      else branches.push([path]);
    }
    return group(
      'fork',
      branches.map((branch) => follow(branch, from, depth + 1)),
    );
  }

  function follow(paths: readonly Link[][], from: number, depth: number): Net {
    const [first] = paths;
    const parts: Net[] = [];
    let at = from;
    for (; at < first.length && paths.every((path) => path[at] === first[at]); at++)
      parts.push(partOf(first[at], depth));
    if (paths.length > 1) parts.push(fork(paths, at, depth));
    return group('series', parts);
  }

  try {
    return fork(outputsOf(steps).map(unwind), 0, 0);
  } catch (error) {
    if (error instanceof TooInvolved) return undefined;
    throw error;
  }
}

export function rowsOf(net: Net): number {
  if (!('parts' in net)) return 1;
  return net.parts.reduce(
    (rows, part) => (net.kind === 'series' ? Math.max(rows, rowsOf(part)) : rows + rowsOf(part)),
    0,
  );
}
