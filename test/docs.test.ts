import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const manuals = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const read = (page: string) => readFileSync(page, 'utf8');
const anchorsOf = (page: string) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(['README.md', ...manuals])('%s points only at files and headings that exist', (page) => {
  const prose = read(page).replace(/^(`{3,})[^]*?^\1/gm, '');
  const links = [...prose.replace(/`[^`]*`/g, '').matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  const paths = [...prose.matchAll(/`((?:src|test|e2e|bench|scripts)\/[\w/.-]+)`/g)].filter(
    ([, path]) => !existsSync(path),
  );
  expect([...broken, ...paths].map(([text]) => text)).toEqual([]);
});

test('the README lists every manual', () => {
  expect(manuals.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});
