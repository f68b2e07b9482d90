import { createLog } from '../../gateway/common/log';

function logged(json, write) {
  const lines = [];
  write(createLog((line) => lines.push(line), { json, colour: false }));
  return lines.join('');
}

test('a line for people has the time, the level and the message', () => {
  expect(logged(false, (log) => log.warn({ code: 1 }, '100% full'))).toMatch(
    /^\d\d:\d\d:\d\d\.\d{3} warn {2}100% full\n$/,
  );
});

test("a user's text can neither redraw the terminal nor pass for a record", () => {
  const text = logged(false, (log) => log.info('a\x1b[2J\n00:00:00.000 error b'));
  expect(text).toContain('a\ufffd[2J\n    00:00:00.000 error b');
});

test('JSON keeps the fields', () => {
  expect(JSON.parse(logged(true, (log) => log.error({ code: 4100 }, 'bad')))).toMatchObject({
    level: 50,
    code: 4100,
    msg: 'bad',
  });
});
