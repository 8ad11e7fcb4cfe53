const SASI = "USING 'org.apache.cassandra.index.sasi.SASIIndex'";

const RIDES = [
  ['Climbed two steep hills', 42],
  ['Flat ride along the river', 65],
  ['Climbing in the rain', 31],
  ['Sprints on the track', 48],
  ['A long climb to the pass', 88],
  ['Easy spin to the bakery', 12],
  ['Wind all the way home', 54],
  ['Short climbs, fast descents', 57],
  ['Gravel and river crossings', 73],
  ['Night ride through town', 45],
] as const;

const insert = ([note, km]: (typeof RIDES)[number], at: number): string =>
  `INSERT INTO examples.rides (id, note, km) VALUES (${at + 1}, '${note}', ${km});`;

/** Two indexes, one stemmed. Ride 8 is corrected after the flush, so its entry in the SSTable's index is stale. */
export const EXAMPLE = `
CREATE KEYSPACE IF NOT EXISTS examples WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
CREATE TABLE IF NOT EXISTS examples.rides (id int PRIMARY KEY, note text, km int);
TRUNCATE examples.rides;
CREATE CUSTOM INDEX IF NOT EXISTS ON examples.rides (km) ${SASI};
CREATE CUSTOM INDEX IF NOT EXISTS ON examples.rides (note) ${SASI} WITH OPTIONS = {
  'analyzed': 'true', 'tokenization_locale': 'en', 'tokenization_normalize_lowercase': 'true',
  'tokenization_skip_stop_words': 'true', 'tokenization_enable_stemming': 'true'};
${RIDES.map(insert).join('\n')}
nodetool flush examples rides
UPDATE examples.rides SET km = 17 WHERE id = 8;
SELECT * FROM examples.rides WHERE note LIKE 'Climbing' AND km > 40 ALLOW FILTERING;
`;
