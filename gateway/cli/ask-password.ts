import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { CommandError, Exit } from '../common/command-error';

const LENGTH = { least: 8, most: 256 };

function checked(password: string): string {
  const { length } = [...password];
  if (length < LENGTH.least || length > LENGTH.most)
    throw new CommandError(`a password has ${LENGTH.least} to ${LENGTH.most} characters`, Exit.usage);
  if (/[\p{Cc}\ufffd]/u.test(password))
    throw new CommandError('a password is one line of UTF-8 text, with no control characters', Exit.usage);
  return password;
}

async function fromPipe(): Promise<string> {
  let text = '';
  for await (const chunk of process.stdin.setEncoding('utf8')) {
    text += chunk as string;
    if (text.length > 4 * LENGTH.most) break;
  }
  return checked(text.replace(/^\ufeff|\r?\n$/g, ''));
}

async function fromTerminal(name: string): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new CommandError('nothing was changed');
    return line.value;
  };
  try {
    const password = checked(await ask(`New password for ${name}: `));
    if (password !== (await ask('Once more: '))) throw new CommandError('the two differ, so nothing was changed');
    return password;
  } finally {
    reader.close();
  }
}

/** A new password: typed twice with no echo, or else the one line of the standard input. */
export const askPassword = (name: string): Promise<string> => (process.stdin.isTTY ? fromTerminal(name) : fromPipe());
