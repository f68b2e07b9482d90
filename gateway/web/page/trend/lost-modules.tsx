import type { VNode } from 'preact';
import { Notice } from '../components';
import { useValues } from '../live';

/** The trend shows what the programs see, and a held value would look like a steady one. */
export function LostModules({ names }: { names: readonly string[] }): VNode {
  const lost = [...useValues(names).values()].filter((reading) => reading.lost);
  return (
    <>
      {[...new Set(lost.map(({ module }) => module))].map((module) => (
        <Notice key={module} tone="danger" icon="offline">
          Module {module} does not answer, so what is plotted now is not the field's:{' '}
          {lost.flatMap((reading) => (reading.module === module ? reading.name : [])).join(', ')}.
        </Notice>
      ))}
    </>
  );
}
