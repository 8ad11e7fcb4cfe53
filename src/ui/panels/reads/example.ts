const setUp = `CREATE KEYSPACE IF NOT EXISTS examples WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
CREATE TABLE IF NOT EXISTS examples.readings (room text, hour int, celsius int, PRIMARY KEY (room, hour));
TRUNCATE examples.readings;`;

const rows = (room: string, hours: readonly number[]): string =>
  hours
    .map((hour) => `INSERT INTO examples.readings (room, hour, celsius) VALUES ('${room}', ${hour}, ${12 + hour});`)
    .join('\n');

const flush = 'nodetool flush examples readings';

export const READ_PATH_EXAMPLE = [
  setUp,
  rows('attic', [1, 2]),
  flush,
  rows('cellar', [7]),
  flush,
  rows('attic', [7, 8]),
  flush,
  rows('attic', [9]),
  "SELECT * FROM examples.readings WHERE room = 'attic' AND hour >= 7;",
].join('\n');

export const SLICES_EXAMPLE = [
  setUp,
  rows('attic', [1, 2, 3, 4, 5, 6, 7]),
  flush,
  "UPDATE examples.readings SET celsius = 30 WHERE room = 'attic' AND hour = 2;",
  "DELETE FROM examples.readings WHERE room = 'attic' AND hour >= 4 AND hour < 6;",
  "SELECT * FROM examples.readings WHERE room = 'attic' AND hour > 1 AND hour <= 6;",
].join('\n');

export const PAGING_EXAMPLE = [
  setUp,
  rows('attic', [1, 2, 3]),
  rows('cellar', [1, 2, 3]),
  rows('porch', [1, 2, 3]),
  'PAGING 4',
  'SELECT * FROM examples.readings;',
].join('\n');
