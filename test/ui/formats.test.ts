import { expect, it } from 'vitest';
import { fromText } from '../../src/cql/bytes';
import { parseText } from '../../src/cql/types/text';
import { NATIVE } from '../../src/cql/types/type';
import { FORMATS } from '../../src/ui/results/formats';

const column = (name: string, kind: 'text' | 'bigint') => ({
  keyspace: 'ks',
  table: 't',
  name,
  type: NATIVE[kind],
  column: undefined,
});
const number = (text: string) => parseText(NATIVE.bigint, text);

const SHEET = {
  columns: [column('n', 'bigint'), column('=v', 'text')],
  rows: [
    [number('-9223372036854775808'), fromText('=1+1')],
    [number('1'), fromText('a|"b",\n<i>')],
    [number('2'), ''],
    [null, null],
  ],
};

it('writes CSV that tells null from empty, and that a spreadsheet will not run', () => {
  expect(FORMATS.CSV(SHEET)).toBe(`n,'=v\r\n-9223372036854775808,'=1+1\r\n1,"a|""b"",\n<i>"\r\n2,""\r\n,\r\n`);
});

it('writes JSON with exact numbers', () => {
  const json = FORMATS.JSON(SHEET);
  expect(json).toContain('{"n": -9223372036854775808, "=v": "=1+1"}');
  expect(JSON.parse(json).slice(1)).toEqual([
    { n: 1, '=v': 'a|"b",\n<i>' },
    { n: 2, '=v': '' },
    { n: null, '=v': null },
  ]);
});

it('writes Markdown in which values stay text', () => {
  expect(FORMATS.Markdown(SHEET).split('\n').slice(1, -1)).toEqual([
    '| ---: | --- |',
    '| -9223372036854775808 | =1+1 |',
    String.raw`| 1 | a\|"b",<br>\<i\> |`,
    '| 2 |  |',
    '| *null* | *null* |',
  ]);
});
