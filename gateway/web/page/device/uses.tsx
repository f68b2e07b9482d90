import type { VNode } from 'preact';
import type { DeviceView, Use } from '../../programs/types';
import { Badge, Icon } from '../components';
import { formatCount } from '../format';
import { closeDevice } from '../navigation';
import { sourceLink } from '../programs/links';

const WORDS = { write: ['Written by', 'No program writes it.'], read: ['Read by', 'No program reads it.'] } as const;

function UseLink({ use }: { use: Use }): VNode {
  const { program, routine, instance, line, may, text, access } = use;
  const href = sourceLink(use, line);
  // On a phone the panel hides the page, and only a change of the address closes it.
  const closeIfThere = (): unknown => href === location.hash && closeDevice();
  return (
    <a href={href} onClick={closeIfThere}>
      <span class="grow">
        <span class="row small">
          <b>{routine ?? program}</b>
          <span class="muted">
            line {line}
            {routine !== undefined && `, ${instance === undefined ? `called in ${program}` : `as ${instance}`}`}
          </span>
          {may && <Badge>may {access}</Badge>}
        </span>
        <code>{text}</code>
      </span>
      <Icon name="right" />
    </a>
  );
}

export function Uses({ view, access }: { view: DeviceView; access: Use['access'] }): VNode {
  const [title, none] = WORDS[access];
  const uses = view.uses.filter((use) => use.access === access);
  const outside = view.outside.filter((use) => use.access === access);
  const total = access === 'write' ? view.writers : view.readers;
  return (
    <section class="device-uses" aria-label={title}>
      <h3>
        {title} <span class="muted">{formatCount(total + outside.length)}</span>
      </h3>
      <ul>
        {uses.map((use, at) => (
          <li key={at}>
            <UseLink use={use} />
          </li>
        ))}
        {total > uses.length && (
          <li>
            <p class="muted">And {formatCount(total - uses.length)} more lines.</p>
          </li>
        )}
        {outside.map(({ text }) => (
          <li key={text}>
            <p>{text}.</p>
          </li>
        ))}
        {total + outside.length === 0 && (
          <li>
            <p class="muted">{none}</p>
          </li>
        )}
      </ul>
    </section>
  );
}
