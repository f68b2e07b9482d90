import type { Reading } from '../../api/types';
import { confirmAction } from '../components';
import { mayChange } from './change';
import { useStatus } from './hooks';

type Action = 'Write' | 'Force' | 'Release';

export const isInput = ({ forcible, device = '' }: Reading): boolean => forcible === true && /^(K\d)?D?X/.test(device);

/** Whether a value may be changed. On real I/O, it asks first for whatever reaches the field or overrides it. */
function useAgreement(reading: Reading): (action: Action, value?: string) => Promise<boolean> {
  const { name, forcible, pin, module } = reading;
  const isSimulated = useStatus()?.simulated === true;
  return async (action, value) => {
    if (!mayChange()) return false;
    if (isSimulated || !(forcible || module)) return true;
    const place = pin ? `pin ${pin}` : module && `module ${module}`;
    const reach = isInput(reading)
      ? 'The programs act on this input.'
      : place
        ? `This acts on ${place}.`
        : 'This is an output.';
    const [title, effect] = {
      Write: [`Write ${value} to ${name}?`, 'The value stays until something else writes it.'],
      Force: [`Force ${name} to ${value}?`, 'The force stays until it is released, also after this page is closed.'],
      Release: [`Release ${name}?`, `It follows the ${isInput(reading) ? 'field' : 'program'} again at once.`],
    }[action];
    return confirmAction({ title, action, text: `${reach} ${effect} The machine may move.`, danger: true });
  };
}

/** `spoken` is how the question names the value, such as ON. Each gives whether the change was made. */
export interface ValueChanges {
  write(text: string, spoken?: string): Promise<boolean>;
  force(text: string, spoken?: string): Promise<boolean>;
  release(): Promise<boolean>;
}

/** Changes a value once that is agreed. `post` tells the user of a refusal, and of whatever making the body throws. */
export function useValueChanges(
  reading: Reading,
  post: (path: string, body: () => object) => Promise<boolean>,
  toSend = (text: string): string => text,
): ValueChanges {
  const { name } = reading;
  const agreed = useAgreement(reading);
  const assignment = (text: string) => (): object => ({ values: { [name]: toSend(text) } });
  return {
    write: async (text, spoken = text) => (await agreed('Write', spoken)) && post('write', assignment(text)),
    force: async (text, spoken = text) => (await agreed('Force', spoken)) && post('force', assignment(text)),
    release: async () => (await agreed('Release')) && post('unforce', () => ({ names: [name] })),
  };
}

/** Only a string may be empty. */
export const isMissing = (text: string, { type = '' }: Reading): boolean =>
  text.trim() === '' && !type.startsWith('STRING');
