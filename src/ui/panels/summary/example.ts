/** Two files, of which one is read, so that the memory budget has a hot file and a cold one. */
export const EXAMPLE = `
CREATE KEYSPACE IF NOT EXISTS examples
  WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
CREATE TABLE IF NOT EXISTS examples.members (id int PRIMARY KEY, name text)
  WITH caching = {'keys': 'NONE'};
TRUNCATE examples.members;
GENERATE 8000 ROWS INTO examples.members;
nodetool flush examples members
GENERATE 20000 ROWS INTO examples.members;
INSERT INTO examples.members (id, name) VALUES (-42, 'Ada');
nodetool flush examples members
SELECT * FROM examples.members WHERE id = -42;
`;
