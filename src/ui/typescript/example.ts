export const EXAMPLE = `// session and the library are in scope. Each request appears below as a result.
await session.execute(createKeyspace('client').ifNotExists().withSimpleStrategy(1));
await session.execute('CREATE TABLE IF NOT EXISTS client.squares (n int PRIMARY KEY, square int)');
for (let n = 1; n <= 35; n++) {
  await session.execute('INSERT INTO client.squares (n, square) VALUES (?, ?)', [n, n * n]);
}

// A slow reader. The Paging panel shows the pages that wait for it.
const query = select('square').from('client', 'squares');
let sum = 0;
for await (const row of await session.executeContinuously<{ square: number }>(query, [], { pageSize: 3 })) {
  sum += row.square;
  await new Promise((resolve) => setTimeout(resolve, 10));
}
console.log({ sum });
`;
