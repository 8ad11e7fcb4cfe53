import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import { parseLesson } from '../../../src/ui/lessons/format/parse';
import { verifyLesson } from '../../../src/ui/lessons/format/verify';
import { Prose } from '../../../src/ui/lessons/prose';
import template from '../../../src/ui/lessons/template.md?raw';
import { slidesOf } from '../../../src/ui/presenter/slides';
import { openRunner } from './support';

const verify = async (markdown: string) => (await verifyLesson(parseLesson(markdown), await openRunner())).join('\n');

test.each([
  ['as it is', template],
  ['with a byte-order mark and CRLF', `\ufeff${template.replaceAll('\n', '\r\n')}`],
  ['with no front matter', template.slice(template.indexOf('# '))],
  ['with stars and a capital X', template.replaceAll('- [', '* [').replace('[x]', '[X]')],
  ['with trailing spaces', template.replaceAll('\n', ' \n')],
])('the template holds %s', async (_name, markdown) => {
  expect(parseLesson(markdown).steps.map((step) => step.choices.length)).toEqual([2, 0]);
  expect(await verify(markdown)).toBe('');
});

test.each([
  ['1, Paris', '1, Rome', 'Expected rows: 1, Rome. Found: 1, Paris.'],
  ['rows: 1, London', 'count: > 0', 'Choice 1 is marked as wrong, but it came true.'],
  ['expect count: 1', 'expect count: < 1', 'Expected count: < 1. Found: 1.'],
  ['expect count: 1', 'expect not output: Par', 'Expected not output: Par.'],
  ['expect count: 1', 'expect error', 'Expected error. Found: none.'],
  ["2, 'Paris'", "'two', 'Paris'", 'A second order: It failed'],
  ['expect rows: Oslo', 'expect count: 1', 'The check passes with nothing done.'],
  ['SET ...', "SET city = 'Oslo' WHERE customer = 'ada'", 'when the starting script is run'],
  ["city = 'Oslo'", "city = 'Bergen'", 'Your turn: Expected rows: Oslo. Found: Bergen.'],
])('a false lesson is found out: %s as %s', async (from, to, finding) => {
  expect(await verify(template.replace(from, to))).toContain(finding);
});

test.each([
  ['format: 1', 'format: 2', 'has the format 2'],
  ['# Static', 'Static', 'Line 5 of the lesson: Begin with a title'],
  ['[x]', '[ ]', 'Line 18 of the lesson: Begin each choice'],
  ['expect count', 'expect cuont', 'Line 24 of the lesson: "cuont" is nothing that a lesson can expect. Did you mean'],
  ['count: 1', 'count: one', 'takes a whole number'],
  ['expect count: 1', 'expect ran: INSERT', '"ran" belongs in a check'],
  ['cql solution', 'text', 'needs both'],
  ['cql setup', 'ts setup', 'written in CQL'],
  ['panel=slices', 'pane=slices', '"pane=slices" is none of'],
  ['-- expect rows: Oslo', '', 'could not fail'],
  ['One value', 'x'.repeat(100_000), 'up to 100,000 characters'],
])('a fault is named: %s', (from, to, message) => {
  expect(() => parseLesson(template.replace(from, to))).toThrow(message);
});

test('HTML stays text, and only web addresses become links', () => {
  const { introduction } = parseLesson(
    '# T\n## S\n<b>a</b> `1 < 2` [x](mailto:a) ![y](https://example.org/y.png) <!-- aside -->',
  ).steps[0];
  expect(renderToStaticMarkup(createElement(Prose, { tokens: introduction }))).toBe(
    '<p>&lt;b&gt;a&lt;/b&gt; <code>1 &lt; 2</code> x <a href="https://example.org/y.png" target="_blank" rel="noopener noreferrer">y</a> </p>',
  );
});

test('a script is presented a statement at a time, under its comments', () => {
  const script =
    '-- Two\n-- rows.\nINSERT 1;\nINSERT 2;\n\nINSERT 3; -- aside\n/* Read. */\n-- panel: slices\nSELECT 1;';
  expect(slidesOf(script)).toEqual([
    { caption: 'Two rows.', script: 'INSERT 1;\nINSERT 2;' },
    { caption: '', script: 'INSERT 3;' },
    { caption: 'Read.', script: 'SELECT 1;', panel: 'slices' },
  ]);
});
