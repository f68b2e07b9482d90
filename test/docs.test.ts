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

const FOLDERS = ['runtime', 'drivers', 'boards', 'gateway', 'systemd', 'scripts', 'test', 'bench', 'docs', 'examples'];
const PATHS = FOLDERS.flatMap((folder) => [
  folder,
  ...readdirSync(join(ROOT, folder), { recursive: true }).map((path) => `${folder}/${path}`),
]).concat(readdirSync(ROOT));
const ENDINGS = new Set(PATHS.flatMap((path) => path.split('/').map((_, at, parts) => parts.slice(at).join('/'))));
/** What the recipes of docs/architecture.md have their reader write. */
const MADE_UP = /\/(gap\.ts|gap\.cases\.ts|rpi2\.yaml|q68adi\.yaml)$/;
const FROM_ROOT = new RegExp(`(?<![\\w./-])(?:${FOLDERS.join('|')})/[\\w./-]*[\\w/]`, 'g');
const SOURCE_FILE = /(?<![\w./*-])\w[\w./-]*\.tsx?\b/g;

/** A path from the root must be whole. A source file may be named by the end of its path. */
function missingPaths(text) {
  const named = (pattern) => (text.match(pattern) ?? []).filter((path) => !MADE_UP.test(path));
  const missing = [
    ...named(FROM_ROOT).filter((path) => !existsSync(join(ROOT, path))),
    ...named(SOURCE_FILE).filter((path) => !ENDINGS.has(path)),
  ];
  return [...new Set(missing)];
}

test('a missing folder or source file is found', () => {
  const text = '`gateway/cli/` and gateway/gone/, `scan/ports.ts` and `gone.ts`, /etc/systemd/gone, docs/scan.md.';
  expect(missingPaths(text)).toEqual(['gateway/gone/', 'gone.ts']);
});

test.each(['README.md', ...DOCS])('every path that %s names exists', (page) => {
  expect(missingPaths(read(page))).toEqual([]);
});

test('every path that a comment names exists', () => {
  const commentsIn = (file) => (read(file).match(/^ *(\/\/|\/?\*).*/gm) ?? []).join('\n');
  const sources = PATHS.filter((path) => /\.(tsx?|js)$/.test(path));
  expect(sources.flatMap((file) => missingPaths(commentsIn(file)).map((path) => `${file}: ${path}`))).toEqual([]);
});
