import { basename } from 'node:path';
import type { Board } from '../../boards/board';
import { pinTitle, type PinSettings } from '../../drivers/gpio/settings';
import { findChannel, PWM_CLASS } from '../../drivers/pwm/open';
import type { Finding } from './finding';
import type { Machine } from './machine';

export function checkPwm(machine: Machine, board: Board, pin: PinSettings): Finding {
  const finding = (what: string, fix?: string): Finding => ({
    check: 'pwm',
    level: fix ? 'error' : 'ok',
    message: `${pinTitle(pin)}: ${what}.`,
    fix,
  });
  const found = findChannel(pin, board.pwm, machine.path(PWM_CLASS));
  if ('overlays' in found) {
    const overlays = found.overlays.map((overlay) => `"${overlay}"`).join(' or ');
    return finding('hardware PWM is not enabled', `Add ${overlays} to config.txt, and reboot.`);
  }
  const chip = `${PWM_CLASS}/${basename(found.chip)}`;
  if (machine.mayWrite(`${chip}/export`)) return finding(`${chip} is open to this user`);
  const fix = 'Join the gpio group with "sudo usermod -aG gpio $USER", then log in again.';
  return finding(`${chip} is closed to this user`, fix);
}
