import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { ROOT } from './support/build';

const DOCS = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const withoutFences = (text) => text.replace(/^```[^]*?^```/gm, '');

/** As GitHub makes them: a repeated heading gets -1, -2 and so on. */
function anchorsIn(text) {
  const slugs = [...withoutFences(text).matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, at) => {
    const earlier = slugs.slice(0, at).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

function relativeLinksIn(text) {
  const prose = withoutFences(text).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link).filter((link) => !/^\w+:/.test(link));
}

function brokenLinks(page, text = read(page)) {
  return relativeLinksIn(text).filter((link) => {
    const [path, anchor] = link.split('#');
    const target = join(dirname(page), path);
    if (!existsSync(join(ROOT, target))) return true;
    return anchor !== undefined && !anchorsIn(path ? read(target) : text).includes(anchor);
  });
}

test('a missing file or heading is found, and code is not taken for either', () => {
  const text = [
    "# The board's `own` page",
    '## Twice',
    '## Twice',
    '```\n# Comment\n[a](fenced.md)\n```',
    '[a](#the-boards-own-page) [b](#twice-1) [c](scan.md#modes) [d](https://example.com) `f[0](x)`',
    '[e](gone.md) [`f`](scan.md#gone) [g](#comment)',
  ].join('\n');
  expect(brokenLinks('docs/page.md', text)).toEqual(['gone.md', 'scan.md#gone', '#comment']);
});

test.each(['README.md', ...DOCS])('every relative link and anchor in %s resolves', (page) => {
  expect(brokenLinks(page)).toEqual([]);
});

test('the README leads to every page', () => {
  const links = relativeLinksIn(read('README.md'));
  expect(DOCS.filter((page) => !links.includes(page))).toEqual([]);
});

test('docs/commands.md has a row for every command', () => {
  const rows = [...read('docs/commands.md').matchAll(/^\| `rungate ([\w-]+)/gm)].map(([, name]) => name);
  const commands = readdirSync(join(ROOT, 'gateway/cli/commands')).map((file) => parse(file).name);
  expect(rows.sort()).toEqual(commands.sort());
});

test.each(['docs/architecture.md', 'docs/code.md'])('every source path that %s names exists', (page) => {
  const [tour] = withoutFences(read(page)).split('## Adding an instruction');
  const paths = [...tour.matchAll(/`((?:runtime|drivers|boards|gateway|scripts|test)\/[\w./-]*)`/g)];
  expect(paths.length).toBeGreaterThan(10);
  expect(paths.map(([, path]) => path).filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
