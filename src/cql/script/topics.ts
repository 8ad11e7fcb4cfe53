/** What each statement and command is for, by its first word. HELP prints these, and the editor shows them on hover. */
export interface Topic {
  readonly summary: string;
  readonly usage: string;
}

const topic = (word: string, summary: string, ...usage: string[]): [string, Topic] => [
  word,
  { summary, usage: usage.join('\n') },
];

export const TOPICS: ReadonlyMap<string, Topic> = new Map([
  topic(
    'select',
    'Reads rows: partitions in token order, and their rows in clustering order.',
    'SELECT [JSON] [DISTINCT] * | selector, ... FROM table',
    '  [WHERE relation AND ...] [GROUP BY column, ...] [ORDER BY column [ASC | DESC], ...]',
    '  [PER PARTITION LIMIT n] [LIMIT n] [ALLOW FILTERING];',
  ),
  topic(
    'insert',
    'Writes one row, over any that has the same key.',
    'INSERT INTO table (column, ...) VALUES (value, ...) [IF NOT EXISTS] [USING TTL n AND TIMESTAMP n];',
    "INSERT INTO table JSON '{...}' [DEFAULT UNSET];",
  ),
  topic(
    'update',
    'Writes cells, whether or not the row exists.',
    'UPDATE table [USING TTL n AND TIMESTAMP n] SET column = value, ...',
    '  WHERE key = value AND ... [IF EXISTS | IF condition AND ...];',
  ),
  topic(
    'delete',
    'Writes a tombstone over cells, rows, a range or a partition.',
    'DELETE [column, ...] FROM table [USING TIMESTAMP n] WHERE relation AND ... [IF EXISTS | IF condition AND ...];',
  ),
  topic(
    'begin',
    'Sends several writes as one batch.',
    'BEGIN [UNLOGGED | COUNTER] BATCH [USING TIMESTAMP n] write; ... APPLY BATCH;',
  ),
  topic(
    'create',
    'Makes a keyspace, table, type, index or view.',
    "CREATE KEYSPACE name WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};",
    'CREATE TABLE name (column type [STATIC], ..., PRIMARY KEY ((partition, ...), clustering, ...))',
    '  [WITH CLUSTERING ORDER BY (column DESC) AND option = value];',
    'CREATE TYPE name (field type, ...);',
    "CREATE [CUSTOM] INDEX [name] ON table (column) [USING 'sai'] [WITH OPTIONS = {...}];",
    'CREATE MATERIALIZED VIEW name AS SELECT ... WHERE column IS NOT NULL AND ... PRIMARY KEY (...);',
  ),
  topic(
    'alter',
    'Changes a keyspace, table, type or view.',
    'ALTER TABLE name ADD column type | DROP column | RENAME column TO name | WITH option = value;',
    'ALTER TYPE name ADD field type | RENAME field TO name;',
    'ALTER KEYSPACE name WITH replication = {...};',
  ),
  topic(
    'drop',
    'Removes a keyspace, table, type, index or view.',
    'DROP KEYSPACE | TABLE | TYPE | INDEX | MATERIALIZED VIEW [IF EXISTS] name;',
  ),
  topic('truncate', 'Empties a table, and leaves no tombstones.', 'TRUNCATE table;'),
  topic('use', 'Chooses the keyspace for names that give none.', 'USE keyspace;'),
  topic(
    'describe',
    'Shows the schema as CQL.',
    'DESCRIBE CLUSTER | SCHEMA | KEYSPACES | TABLES | TYPES',
    'DESCRIBE [KEYSPACE | TABLE | TYPE | INDEX | MATERIALIZED VIEW] name',
  ),
  topic('paging', 'Sets how many rows are fetched at a time.', 'PAGING [ON | OFF | rows]'),
  topic(
    'consistency',
    'Sets how many replicas must answer.',
    'CONSISTENCY [ANY | ONE | TWO | THREE | QUORUM | ALL | LOCAL_ONE | LOCAL_QUORUM | EACH_QUORUM | SERIAL | LOCAL_SERIAL]',
  ),
  topic('serial', 'Sets the consistency of conditional writes.', 'SERIAL CONSISTENCY [SERIAL | LOCAL_SERIAL]'),
  topic('tracing', 'Shows the steps that each request took.', 'TRACING [ON | OFF]'),
  topic('expand', 'Shows each row as a list of its columns.', 'EXPAND [ON | OFF]'),
  topic(
    'copy',
    'Imports rows from a CSV, JSON or JSON Lines file, or exports them to one.',
    "COPY table [(column, ...)] FROM 'file' | STDIN [WITH option = value AND ...];",
    "COPY table [(column, ...)] TO 'file' | STDOUT [WITH option = value AND ...];",
    '  both: HEADER, DELIMITER, QUOTE, ESCAPE, NULL, BOOLSTYLE, DATETIMEFORMAT, DECIMALSEP, THOUSANDSSEP, FORMAT',
    '  FROM: ENCODING, DATEORDER, SKIPROWS, MAXROWS, SKIPCOLS, TTL, ERRFILE, MAXPARSEERRORS, MAXINSERTERRORS',
    '  TO: FLOATPRECISION, DOUBLEPRECISION, BEGINTOKEN, ENDTOKEN, PAGESIZE, SPREADSHEET',
  ),
  topic(
    'export',
    'Writes keyspaces as one script, with write times and TTLs, that cqlsh loads into Cassandra.',
    "EXPORT [keyspace, ...] TO 'file.cql' | STDOUT",
  ),
  topic('source', 'Runs the script in a file.', "SOURCE 'file'"),
  topic('capture', 'Adds results to a file, in place of showing them.', "CAPTURE ['file' | OFF]"),
  topic('show', 'Shows the version or the name of the cluster.', 'SHOW VERSION | HOST'),
  topic('clear', 'Clears the results so far.', 'CLEAR'),
  topic('exit', 'Ends the script.', 'EXIT'),
  topic('help', 'Explains a statement or command.', 'HELP [word]'),
  topic('nodetool', 'Flushes, compacts and reports on tables.', 'nodetool flush [keyspace [table]]', 'nodetool help'),
  topic('sstabledump', "Shows what a table's SSTables hold, as JSON.", 'sstabledump keyspace.table'),
  topic('sstablemetadata', "Shows the statistics of a table's SSTables.", 'sstablemetadata keyspace.table'),
  topic(
    'clock',
    "Shows the database's time, or moves it on so that cells expire and tombstones age.",
    'CLOCK;',
    'CLOCK ADVANCE 11d;',
  ),
  topic(
    'ring',
    'Shows the simulated cluster, changes its nodes, or gives one a fault.',
    'RING [STATUS];',
    "RING NODES n [DATACENTER 'name'];",
    "RING ADD [DATACENTER 'name'] [RACK 'name'] [TOKEN t];",
    'RING REMOVE node;',
    'RING STOP node [AFTER PREPARE | READ | PROPOSE];',
    'RING START node;',
    'RING SLOW node BY 3s;',
    'RING DROP WRITES node;',
    'RING HEAL node;',
  ),
  topic(
    'put',
    'Sends an Elasticsearch 6 request. GET, POST, HEAD, DELETE and curl lines work too.',
    'PUT /index/type/id?refresh {"field": "value"}',
    'GET /index/_search {"query": {"match": {"field": "value"}}}',
  ),
  topic('generate', 'Fills a table with made-up rows.', 'GENERATE n ROWS INTO table [PARTITIONS p] [SEED s];'),
]);
