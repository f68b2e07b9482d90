import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CommandError, Exit } from '../common/command-error';
import type { DebianPackage } from './debian-package';

const SCRIPT = join(__dirname, '../../../systemd/first-boot.sh');
const OWN_COMMAND = 'systemd.run=/boot/firmware/rungate/first-boot.sh';
const OWN_WORDS = `${OWN_COMMAND} systemd.run_success_action=reboot systemd.unit=kernel-command-line.target`;
const IMAGER_COMMAND = /^systemd\.run=\/boot\/(firmware\/)?firstrun\.sh$/;
const HOOK = 'sh "$(dirname "$0")/rungate/first-boot.sh"';

/** The boot partition of a Raspberry Pi OS card. Its text is read as Latin-1, which keeps every byte. */
export class BootPartition {
  private readonly names: string[];
  /** The file that will start the first-boot script, and its new text. */
  private readonly trigger: [name: string, text: string];

  /** Refuses any other folder, and writes nothing. */
  constructor(private readonly folder: string) {
    const missing = ['cmdline.txt', 'config.txt'].find((name) => !existsSync(join(folder, name)));
    if (missing) {
      const message = `${folder} is not a Raspberry Pi boot partition: it has no ${missing}. Look for the drive "bootfs".`;
      throw new CommandError(message, Exit.usage);
    }
    this.names = readdirSync(folder);
    // Older releases have no initramfs, and mount the partition elsewhere.
    if (this.names.includes('issue.txt') && !this.names.some((name) => name.startsWith('initramfs'))) {
      throw new CommandError(`${folder} has no initramfs file, so it is not Raspberry Pi OS bookworm or later.`);
    }
    this.trigger = this.findTrigger();
  }

  /** A 32-bit card also has the 64-bit kernel, but not the other way round. */
  requireArchitecture({ architecture }: DebianPackage): void {
    const has = (kernel: RegExp): boolean => this.names.some((name) => kernel.test(name));
    const needed = has(/^kernel(7l?)?\.img$/) ? 'armhf' : has(/^kernel(8|_2712)\.img$/) ? 'arm64' : architecture;
    if (needed === architecture) return;
    throw new CommandError(`the system on ${this.folder} needs the ${needed} package, not the ${architecture} one.`);
  }

  /** The trigger comes last, so a first run that fails leaves a card that boots as before. */
  write(deb: DebianPackage, project: Buffer): void {
    const payload = Object.entries({ 'rungate.deb': deb.bytes, 'project.tar': project });
    const sums = payload.map(([name, bytes]) => `${createHash('sha256').update(bytes).digest('hex')}  ${name}\n`);
    mkdirSync(join(this.folder, 'rungate'), { recursive: true });
    for (const [name, bytes] of payload) this.replace(`rungate/${name}`, bytes);
    this.replace('rungate/SHA256SUMS', sums.join(''));
    // Git on Windows may have changed its line ends.
    this.replace('rungate/first-boot.sh', readFileSync(SCRIPT, 'latin1').replaceAll('\r\n', '\n'));
    this.replace(...this.trigger);
  }

  private findTrigger(): [string, string] {
    const [line, ...rest] = this.read('cmdline.txt').trim().split(/\r?\n/);
    const words = line.split(/[ \t]+/);
    if (rest.length > 0 || !words.some((word) => word.startsWith('root='))) {
      throw new CommandError(`${join(this.folder, 'cmdline.txt')} must be one line with a root= in it.`);
    }
    if (words.some((word) => IMAGER_COMMAND.test(word))) return ['firstrun.sh', this.hookedFirstRun()];
    if (words.includes(OWN_COMMAND)) return ['cmdline.txt', `${line}\n`];
    const other = words.find((word) => /^systemd\.(run\w*|unit)=/.test(word));
    if (other) throw new CommandError(`${join(this.folder, 'cmdline.txt')} already has ${other}. Remove that first.`);
    return ['cmdline.txt', `${line} ${OWN_WORDS}\n`];
  }

  /**
   * Beside Imager's script, cmdline.txt is no place for a second one: the initramfs rewrites each /boot/ there.
   * It also cuts off the end of firstrun.sh, so the call goes at the top.
   */
  private hookedFirstRun(): string {
    const [first, ...rest] = this.names.includes('firstrun.sh') ? this.read('firstrun.sh').split('\n') : [''];
    if (!/^#!.*\b(ba|da)?sh\b/.test(first)) {
      throw new CommandError(`cmdline.txt starts firstrun.sh, but ${this.folder} has no such shell script.`);
    }
    return [first, HOOK, ...rest.filter((line) => line !== HOOK)].join('\n');
  }

  private read(name: string): string {
    return readFileSync(join(this.folder, name), 'latin1');
  }

  private replace(name: string, content: Buffer | string): void {
    const file = join(this.folder, name);
    const mode = name.endsWith('.sh') ? 0o755 : 0o644;
    try {
      writeFileSync(`${file}.new`, content, { encoding: 'latin1', mode, flush: true });
      renameSync(`${file}.new`, file);
    } finally {
      rmSync(`${file}.new`, { force: true });
    }
  }
}
