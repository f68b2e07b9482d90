import type { VNode } from 'preact';

const LEVELS = { on: 'Power', off: 'No power', unknown: 'Not known' };

/** The legend, and the field that goes to a line. */
export function Footer({ goTo }: { goTo: (line: number) => void }): VNode {
  function submit(event: Event): void {
    event.preventDefault();
    goTo(Number(new FormData(event.currentTarget as HTMLFormElement).get('line')));
  }
  return (
    <form class="ladder-footer" onSubmit={submit}>
      {Object.entries(LEVELS).map(([level, meaning]) => (
        <span key={level}>
          <svg width="18" height="8" aria-hidden="true">
            <path class={`wire ${level}`} d="M2 4H16" />
          </svg>
          {meaning}
        </span>
      ))}
      <span class="wide-only clip">Filled is conducting or on, at the end of the scan.</span>
      <input name="line" type="number" min="1" required placeholder="Line" aria-label="Go to line" enterKeyHint="go" />
    </form>
  );
}
