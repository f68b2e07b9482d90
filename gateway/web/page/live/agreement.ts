import type { Reading } from '../../api/types';
import { confirmAction } from '../components';
import { mayChange } from './change';
import { useStatus } from './hooks';

type Action = 'Write' | 'Force' | 'Release';

export const isInput = ({ forcible, device = '' }: Reading): boolean => forcible === true && /^(K\d)?D?X/.test(device);

/** Whether a value may be changed. On real I/O, it asks first for whatever reaches the field or overrides it. */
export function useAgreement(reading: Reading): (action: Action, value?: string) => Promise<boolean> {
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
