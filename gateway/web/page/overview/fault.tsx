import type { VNode } from 'preact';
import type { Fault } from '../../api/types';
import { sentence } from '../live/request';
import { programLink } from '../navigation';

/** The message and, where a program is to blame, its line as a link. */
export function FaultText({ fault }: { fault: Fault }): VNode {
  const { code, message, file, line, program, text } = fault;
  const place = (
    <>
      <span>
        {file ?? program}:{line}
      </span>
      {text && <code>{text.trim()}</code>}
    </>
  );
  return (
    <>
      <p>
        {code !== null && <strong>Error {code}: </strong>}
        {code === null ? sentence(message) : message}
      </p>
      {program !== undefined && line !== undefined ? (
        <a class="fault-line" href={programLink(program, line)}>
          {place}
        </a>
      ) : (
        text && <p class="fault-line">{place}</p>
      )}
    </>
  );
}
