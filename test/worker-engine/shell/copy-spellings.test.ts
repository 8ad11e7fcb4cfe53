import { describe, expect, it } from 'vitest';
import { previewImport } from '../../../src/worker-engine/shell/copy/preview';
import { INITIAL_STATE } from '../../../src/worker-engine/shell/outcome';
import { openWithFiles } from './transfers';

const TABLE = 'CREATE TABLE t (id int PRIMARY KEY, full_name text, placed date, total decimal, paid boolean);';
const CLEAN =
  'id,full_name,placed,total,paid\n1,Zoë,2024-01-25,1234.50,true\n2,"O\'Hara, Ann",2024-02-03,-0.75,false\n';
const OBJECTS = [
  '{"id": 1, "full_name": "Zoë", "placed": "2024-01-25", "total": 1234.50, "paid": true}',
  '{"ID": "2", "Full Name": "O\'Hara, Ann", "placed": "2024-02-03", "total": -0.75, "paid": false}',
];
const ROWS = [
  ['1', "'Zoë'", "'2024-01-25'", '1234.50', 'true'],
  ['2', "'O''Hara, Ann'", "'2024-02-03'", '-0.75', 'false'],
];
const dated = (first: string, second: string) => CLEAN.replace('2024-01-25', first).replace('2024-02-03', second);
const delimited = (delimiter: string) => CLEAN.replace(/,(?! )/g, delimiter);

async function imported(content: BlobPart, name = 'a.csv', options = '') {
  const session = await openWithFiles(TABLE);
  session.give(name, content);
  const command = `COPY t FROM '${name}'${options};`;
  const outcome = await session.last(command);
  const rows = () => session.rows('SELECT id, full_name, placed, total, paid FROM t');
  return { ...outcome, session, command, rows };
}

describe('a file as people save it gives the rows of a clean one', () => {
  it.each<[string, BlobPart, string?]>([
    ['clean', CLEAN],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', Buffer.from(`\ufeff${delimited('\t')}`, 'utf16le')],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['semicolons and decimal commas', delimited(';').replace('1234.50', '1.234,50').replace('.75', ',75')],
    ['a sep= line', `sep=|\n${delimited('|')}`],
    ['spaces after commas', delimited(', ')],
    ['header case and spaces', CLEAN.replace('id,full_name', 'ID, Full Name ')],
    ['a title and empty rows', `Orders, 2024,,,\n\n${CLEAN.replace('\n2', '\n,,,,\n\n2')}`],
    ['a repeated header', CLEAN.replace('\n2', '\nid,full_name,placed,total,paid\n2')],
    ['a delimiter at the end of each line', CLEAN.replaceAll('\n', ',\n')],
    ['a column too many', CLEAN.replaceAll('\n', ',more\n')],
    ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ['the day first', dated('25/01/2024', '03/02/2024')],
    ['the month first', dated('1/25/2024', '2/3/2024 12:00 AM')],
    ['months by name', dated('"Jan 25, 2024"', '3rd February 2024')],
    ['compact dates', dated('20240125', '2024/2/3')],
    ['numbers from accounts', CLEAN.replace('1234.50', '"1,234.50"').replace('-0.75', '(0.75)')],
    ['other words for booleans', CLEAN.replace('true', 'YES').replace('false', '0')],
    ['a JSON array', `[\n${OBJECTS.join(',\n')}\n]`, 'a.json'],
    ['a wrapped JSON array', `{"count": 2, "orders": [${OBJECTS.join(',')},]}`, 'a.json'],
    ['JSON Lines', `\ufeff// orders\r\n${OBJECTS.join('\r\n\r\n')}`, 'a.jsonl'],
  ])('%s', async (_, content, name) => {
    const { error, rows } = await imported(content, name);
    expect(error).toBeUndefined();
    expect(await rows()).toEqual(ROWS);
  });

  it('keeps backslashes that cqlsh cannot have written', async () => {
    const { session } = await imported(CLEAN.replace('Zoë', String.raw`C:\new\\`));
    expect(await session.rows('SELECT full_name FROM t WHERE id = 1')).toEqual([[String.raw`'C:\new\\'`]]);
  });
});

describe('an ambiguous file imports nothing until an answer is given', () => {
  it.each<[string, BlobPart, string, string, string]>([
    [
      'date order',
      dated('01/02/2024', '03/02/2024'),
      "'01/02/2024' in line 2, column placed,",
      '2 January 2024',
      "'2024-01-02'",
    ],
    [
      'mixed orders',
      `${dated('01/02/2024', '25/01/2024')}3,x,01/25/2024,1,true`,
      'two ways',
      '1 February 2024',
      "'2024-02-01'",
    ],
    ['a short year', dated('25/01/24', '26/01/24'), 'two digits', '25 January 2024', "'2024-01-25'"],
    [
      'a lone comma',
      CLEAN.replace('1234.50', '"1,234"').replace('-0.75', '5'),
      "'1,234' in line 2",
      '1.234, a fraction',
      '1.234',
    ],
    [
      'a lone point among semicolons',
      delimited(';').replace('1234.50', '1.234').replace('-0.75', '5'),
      "'1.234' in line 2",
      '1234, a whole number',
      '1234',
    ],
    ['a code page', Buffer.from(CLEAN, 'latin1'), 'Line 2 of a.csv is not UTF-8', 'Zoë', "'Zoë'"],
  ])('%s', async (_, content, asked, answer, value) => {
    const { error, transfer, session, command, rows } = await imported(content);
    expect(error?.message).toContain(asked);
    expect(await rows()).toEqual([]);
    const { span, text } = transfer!.fixes!.find(({ title }) => title === answer)!;
    await session.last(command.slice(0, span.start) + text + command.slice(span.end));
    expect((await rows())[0]).toContain(value);
  });

  it.each([
    [dated('2024-02-30', '2024-02-03'), 'not a day of the calendar'],
    [dated('45316', '2024-02-03'), "a spreadsheet's count of days"],
    [dated('2024-01-25 08:30', '2024-02-03'), 'no time of day'],
    [CLEAN.replace('1234.50', '$5'), 'no unit or currency'],
    [CLEAN.replace('true', 'maybe'), 'A boolean is true or false'],
  ])('a value that does not fit is a bad row, not a guess', async (content, cause) => {
    const { transfer, rows } = await imported(content);
    expect(transfer?.badRows).toMatchObject([{ line: 2, cause: expect.stringContaining(cause) }]);
    expect(await rows()).toEqual([ROWS[1]]);
  });

  it('a JSON array that is cut off is refused whole', async () => {
    const { error, rows } = await imported(`[${OBJECTS[0]},\n{"id": 2`, 'a.json');
    expect([error?.message, await rows()]).toEqual([expect.stringContaining('cut off'), []]);
  });
});

describe('a proposed table', () => {
  async function preview(content: string, name = 'a.csv', key: string[] = []) {
    const { engine, files, give } = await openWithFiles();
    give(name, content);
    return previewImport(
      { path: name, options: {}, types: new Map(), key },
      { executor: engine, state: INITIAL_STATE, files },
    );
  }
  const declared = ({ columns }) => columns.map(({ name, type }) => `${name} ${type}`).join(', ');

  it('has the narrowest types that lose nothing', async () => {
    const found = await preview(
      'Report\nOrder ID;zipCode;Big;Price;When;Day;OK;Größe;Big;\n1;01234;3000000000;1,5;25.01.2024 08:30;2024-01-02;yes;;x;\n2;99999;n/a;2;26.01.2024;2024-01-03;no;;y;\n',
    );
    expect(declared(found)).toBe(
      'order_id int, zip_code text, big bigint, price decimal, when timestamp, day date, ok boolean, größe text, big_9 text',
    );
    expect(found.rows[0].slice(0, 5)).toEqual(['1', "'01234'", '3000000000', '1.5', "'2024-01-25T08:30:00.000Z'"]);
  });

  it('loses no first row of a file with no header', async () => {
    const found = await preview('1,a\n2,b\n');
    expect([declared(found), found.counts?.good]).toEqual(['column_1 int, column_2 text', 2]);
  });

  it('has collections for nested JSON', async () => {
    const found = await preview('{"id": 1, "tags": ["a"], "__proto__": {"x": 1.5}}\n{"id": 2, "tags": []}', 'a.jsonl');
    expect(declared(found)).toBe('id int, tags list<text>, proto map<text, decimal>');
  });

  it('counts the rows that its key would overwrite', async () => {
    expect((await preview('k,v\n1,a\n1,b\n2,c\n', 'a.csv', ['k'])).counts).toEqual({
      good: 3,
      bad: 0,
      repeated: 1,
      isAll: true,
    });
  });
});

describe('a value is never read as another', () => {
  const NUMBERS = 'CREATE TABLE n (id int PRIMARY KEY, a decimal, b decimal);';

  it.each(['', " WITH DECIMALSEP = ','", " WITH THOUSANDSSEP = '.'"])(
    'a JSON number has a point%s',
    async (options) => {
      const s = await openWithFiles(NUMBERS);
      s.give('a.jsonl', '{"id": 1, "a": 1.234, "b": "0,5"}\n{"id": 2, "a": "2,5", "b": 7.125}');
      expect((await s.last(`COPY n FROM 'a.jsonl'${options};`)).error).toBeUndefined();
      expect(await s.rows('SELECT a, b FROM n')).toEqual([
        ['1.234', '0.5'],
        ['2.5', '7.125'],
      ]);
    },
  );

  it('THOUSANDSSEP means the same in both directions', async () => {
    const s = await openWithFiles(`${NUMBERS} INSERT INTO n (id, a) VALUES (1, 1234.5);`);
    await s.script(`COPY n TO 'a.csv' WITH THOUSANDSSEP = '.'; COPY n FROM 'a.csv' WITH THOUSANDSSEP = '.';`);
    expect([await s.read('a.csv'), await s.rows('SELECT a FROM n')]).toEqual(['1,"1.234,5",\r\n', [['1234.5']]]);
  });

  it.each([
    ['%Y-%j', '2024-366', "'2024-12-31T00:00:00.000Z'"],
    ['%Y-%j', '2023-366', undefined],
    ['%Y-%j', '2023-0', undefined],
    ['%Y %I', '2023 15', undefined],
    ['%F %I:%M', '2023-01-01 15:00', "'2023-01-01T15:00:00.000Z'"],
  ])('DATETIMEFORMAT %s does not wrap %s around', async (format, text, expected) => {
    const s = await openWithFiles('CREATE TABLE d (at timestamp PRIMARY KEY);');
    s.give('a.csv', text);
    const { transfer } = await s.last(`COPY d FROM 'a.csv' WITH DATETIMEFORMAT = '${format}';`);
    expect([transfer?.failed, (await s.rows('SELECT at FROM d'))[0]?.[0]]).toEqual([expected ? 0 : 1, expected]);
  });

  it('digits that a timestamp cannot hold are spoken of', async () => {
    const s = await openWithFiles('CREATE TABLE d (at timestamp PRIMARY KEY);');
    const notes = async (text) => (await s.last(`COPY d FROM STDIN;\n${text}\n\\.`)).transfer?.notes;
    expect(await notes('2024-01-01 00:00:00.123000')).toEqual([]);
    expect(await notes('2024-01-01 00:00:00.123456')).toEqual([expect.stringContaining('milliseconds')]);
  });

  it('a row of spaces is no empty line', async () => {
    const s = await openWithFiles(`CREATE TABLE w (k text PRIMARY KEY, v text); INSERT INTO w (k) VALUES (' ');`);
    await s.script(`COPY w TO 'a.csv'; TRUNCATE w; COPY w FROM 'a.csv';`);
    expect(await s.rows('SELECT * FROM w')).toEqual([["' '", 'null']]);
  });

  it.each([
    ['one row with objects in it', '{"id": 1, "data": {"parts": [{"id": 7}]}}'],
    ['rows under the name of a column', '{"data": {"rows": [{"id": 1}]}}'],
    ['rows after their schema', '{"schema": {"fields": [{"name": "id"}]}, "rows": [{"id": 1}]}'],
  ])('the rows are found in %s', async (_, json) => {
    const s = await openWithFiles(`CREATE TYPE part (id int);
      CREATE TABLE j (id int PRIMARY KEY, data map<text, frozen<list<frozen<part>>>>);`);
    s.give('a.json', json);
    expect((await s.last(`COPY j FROM 'a.json';`)).error).toBeUndefined();
    expect(await s.rows('SELECT id FROM j')).toEqual([['1']]);
  });
});
