import type { VNode } from 'preact';
import type { StatusView } from '../../api/types';
import { Button, confirmAction, Icon, Notice } from '../components';
import type { Question } from '../components/dialog';
import { cpuStateOf, NO_DATA } from '../cpu-state';
import { plural } from '../format';
import { change, mayChange, useIsLive } from '../live';
import { FaultText } from './fault';

const QUESTIONS = {
  run: {
    action: 'Run',
    title: 'Run the CPU?',
    text: 'The programs drive the outputs again. Make sure that everyone is clear of the machine.',
  },
  pause: {
    action: 'Pause',
    title: 'Pause the CPU?',
    text: 'The programs stop scanning, and outputs that are on stay on.',
    danger: true,
  },
  stop: {
    action: 'Stop',
    title: 'Stop the CPU?',
    text: 'Every output takes its safe value at once, forced or not.',
    danger: true,
  },
  reset: {
    action: 'Reset',
    title: 'Reset the CPU?',
    text: 'This clears the error, all forces and every device that is not latched. The CPU may then run again at once.',
    danger: true,
  },
} satisfies Record<string, Question>;
type ModeRequest = keyof typeof QUESTIONS;

async function askFor(mode: ModeRequest, { forces }: StatusView): Promise<void> {
  const question = QUESTIONS[mode];
  const forced = forces.filter(({ device }) => device.startsWith('Y')).length;
  const warning = mode === 'run' && forced > 0 ? ` ${plural(forced, 'forced output')} will be driven too.` : '';
  if (mayChange() && (await confirmAction({ ...question, text: question.text + warning })))
    await change('mode', { mode });
}

function explanation({ mode, why, stopCause, simulated }: StatusView): string {
  if (mode === 'run')
    return `The programs are scanning${simulated ? ', on simulated inputs and outputs' : ' and driving the outputs'}.`;
  if (stopCause === 'error')
    return 'An error has stopped the CPU, and outputs have their safe values. Only a reset starts it again.';
  const cause = why === null ? '' : ` ${why}`;
  return mode === 'pause'
    ? `Paused${cause}. Outputs hold their levels.`
    : `Stopped${cause}. Outputs have their safe values.`;
}

export function CpuCard({ status }: { status: StatusView }): VNode {
  const isLive = useIsLive();
  const { word, tone, icon } = isLive ? cpuStateOf(status) : NO_DATA;
  const isStopError = status.stopCause === 'error';
  const isPointless = (mode: ModeRequest): boolean => mode === status.mode || (isStopError && mode !== 'reset');
  return (
    <section class={`card cpu-card tone-${tone}`} aria-label="CPU">
      <div class="cpu-summary">
        <span class="cpu-symbol">
          <Icon name={icon} />
        </span>
        <div class="grow">
          <h2>{word}</h2>
          <p class="muted">{isLive ? explanation(status) : `The CPU was last seen in ${cpuStateOf(status).word}.`}</p>
        </div>
        <div class="cpu-modes">
          {(Object.keys(QUESTIONS) as ModeRequest[]).map((mode) => (
            <Button key={mode} icon={mode} disabled={isPointless(mode)} onClick={() => askFor(mode, status)}>
              {QUESTIONS[mode].action}
            </Button>
          ))}
        </div>
      </div>
      {status.error && (
        <Notice tone={isStopError ? 'danger' : 'warn'}>
          <FaultText fault={status.error} />
          {!isStopError && (
            <p class="clear-error">
              <Button onClick={() => change('clear-error')}>Clear the error</Button>
            </p>
          )}
        </Notice>
      )}
    </section>
  );
}
