import { expect, test } from 'vitest';
import { opened } from './support';

test('a type whose spelling cannot be read back hides neither its table nor its keyspace', async () => {
  const session = await opened();
  await session.executeScript(`CREATE TYPE "date" (n int); CREATE TYPE holder (d frozen<"date">);
    CREATE TABLE u (k int PRIMARY KEY, d frozen<"date">, h frozen<holder>);`);
  const { tables, types } = await session.schema();
  expect(types.map(({ name }) => name)).toEqual(['date', 'holder']);
  expect(tables[1].columns.map(({ type }) => type.kind)).toEqual(['int', 'custom', 'udt']);
});
