-- Keys.
CREATE TABLE bad (a int);
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, b int PRIMARY KEY);
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, a int);
--> error: invalid
CREATE TABLE bad (a int, b int, PRIMARY KEY (a, a));
--> error: invalid
CREATE TABLE bad (a int, PRIMARY KEY (z));
--> error: invalid
CREATE TABLE bad (a counter PRIMARY KEY);
--> error: invalid
CREATE TABLE bad (a tuple<duration> PRIMARY KEY);
--> error: invalid
CREATE TABLE bad (a set<int> PRIMARY KEY);
--> error: invalid
CREATE TABLE bad (a int, c int STATIC, PRIMARY KEY (a, c));
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, b int STATIC);
--> error: invalid
CREATE TABLE bad (a int, b int, c int, PRIMARY KEY (a, b, c)) WITH CLUSTERING ORDER BY (c DESC);
--> error: invalid
CREATE TABLE bad (a int, b int, c int, PRIMARY KEY (a, b, c)) WITH CLUSTERING ORDER BY (a DESC);
--> error: invalid
CREATE TABLE bad (a int, b int, c int, PRIMARY KEY (a, b, c)) WITH CLUSTERING ORDER BY (b DESC, b ASC);
--> error: invalid
CREATE TABLE "b a d" (a int PRIMARY KEY);
--> error: configuration
CREATE TABLE nowhere.bad (a int PRIMARY KEY);
--> error: invalid
CREATE TABLE system.bad (a int PRIMARY KEY);
--> error: unauthorized

-- Types.
CREATE TABLE bad (a int PRIMARY KEY, b counter, c int);
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, b counter) WITH default_time_to_live = 1;
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, b list<counter>);
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, b tuple<counter>);
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, b set<duration>);
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, b list<list<int>>);
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, b vector<int, 0>);
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, b frozen<int>);
--> error: syntax
CREATE TABLE bad (a int PRIMARY KEY, b integer);
--> error: invalid
CREATE TABLE bad (a int PRIMARY KEY, b 'NoSuchType');
--> error: syntax
CREATE TABLE bad (a int, b int, c int, d int, PRIMARY KEY (a, b)) WITH COMPACT STORAGE;
--> error: invalid

-- Columns come by kind, then by the bytes of their names.
CREATE TABLE t (z int, y text, c timeuuid, d int, s int STATIC, "Z" int, "é" int, a list<tuple<int, list<int>>>, b frozen<map<int, set<int>>>, e 'Int32Type', "à" set<int>, "__proto__" int, PRIMARY KEY ((z, y), c, d)) WITH CLUSTERING ORDER BY (c DESC);
CREATE TABLE t (a int PRIMARY KEY);
--> error: alreadyExists
CREATE TABLE IF NOT EXISTS t (a int PRIMARY KEY) WITH nonsense = 1;
SELECT * FROM t;
--> z | y | c | d | s | é | Z | __proto__ | a | b | e | à
SELECT column_name, kind, position, clustering_order, type FROM system_schema.columns WHERE keyspace_name = 'ks';
--> column_name | kind | position | clustering_order | type
--> 'Z' | 'regular' | -1 | 'none' | 'int'
--> '__proto__' | 'regular' | -1 | 'none' | 'int'
--> 'a' | 'regular' | -1 | 'none' | 'list<frozen<tuple<int, frozen<list<int>>>>>'
--> 'b' | 'regular' | -1 | 'none' | 'frozen<map<int, frozen<set<int>>>>'
--> 'c' | 'clustering' | 0 | 'desc' | 'timeuuid'
--> 'd' | 'clustering' | 1 | 'asc' | 'int'
--> 'e' | 'regular' | -1 | 'none' | 'int'
--> 's' | 'static' | -1 | 'none' | 'int'
--> 'y' | 'partition_key' | 1 | 'none' | 'text'
--> 'z' | 'partition_key' | 0 | 'none' | 'int'
--> 'à' | 'regular' | -1 | 'none' | 'set<int>'
--> 'é' | 'regular' | -1 | 'none' | 'int'

-- A dropped column takes its cells with it, and can return only with a type that can step over them.
CREATE TABLE d (k int, c int, a int, b text, e int, l list<ascii>, PRIMARY KEY (k, c));
INSERT INTO d (k, c, a, b, e) VALUES (1, 1, 1, 'old', 1) USING TIMESTAMP 10;
nodetool flush
INSERT INTO d (k, c, a, b) VALUES (1, 2, 2, 'new') USING TIMESTAMP 3000;
ALTER TABLE d DROP (a, b, l) USING TIMESTAMP 2000;
SELECT * FROM d;
--> k | c | e
--> 1 | 1 | 1
--> 1 | 2 | null
ALTER TABLE d ADD a bigint;
--> error: invalid
ALTER TABLE d ADD a int STATIC;
--> error: invalid
ALTER TABLE d ADD (a int, b blob, l list<text>, f int STATIC);
SELECT * FROM d;
--> k | c | f | a | b | e | l
--> 1 | 1 | null | null | null | 1 | null
--> 1 | 2 | null | 2 | 0x6e6577 | null | null
SELECT column_name, dropped_time, kind, type FROM system_schema.dropped_columns WHERE keyspace_name = 'ks';
--> column_name | dropped_time | kind | type
--> 'a' | '1970-01-01T00:00:00.002Z' | 'regular' | 'int'
--> 'b' | '1970-01-01T00:00:00.002Z' | 'regular' | 'text'
--> 'l' | '1970-01-01T00:00:00.002Z' | 'regular' | 'list<ascii>'
ALTER TABLE d ADD (g int, g int);
--> error: invalid
ALTER TABLE d ADD IF NOT EXISTS (a text, g int);
ALTER TABLE d ADD n counter;
--> error: configuration
ALTER TABLE d DROP c;
--> error: invalid
ALTER TABLE d DROP nothing;
--> error: invalid
ALTER TABLE d DROP IF EXISTS (nothing, g);
ALTER TABLE d ALTER a TYPE varint;
--> error: invalid

-- Only key columns can be renamed, and nothing that is indexed can be renamed or dropped.
ALTER TABLE d RENAME a TO z;
--> error: invalid
ALTER TABLE d RENAME c TO a;
--> error: invalid
ALTER TABLE d RENAME k TO id AND c TO at;
CREATE INDEX ON d (at);
CREATE INDEX ON d (l);
ALTER TABLE d RENAME at TO c;
--> error: invalid
ALTER TABLE d DROP l;
--> error: invalid
SELECT * FROM d WHERE id = 1 AND at = 2;
--> id | at | f | a | b | e | l
--> 1 | 2 | null | 2 | 0x6e6577 | null | null

-- Masks.
ALTER TABLE d ALTER a MASKED WITH mask_replace(0);
ALTER TABLE d ALTER e MASKED WITH mask_inner(1, 1);
--> error: invalid
ALTER TABLE d ADD m text MASKED WITH mask_inner(1, null);
SELECT column_name, function_name, function_argument_types, function_argument_values, function_argument_nulls FROM system_schema.column_masks WHERE keyspace_name = 'ks';
--> column_name | function_name | function_argument_types | function_argument_values | function_argument_nulls
--> 'a' | 'mask_replace' | ['int'] | ['0'] | [false]
--> 'm' | 'mask_inner' | ['int', 'int'] | ['1', ''] | [false, true]
ALTER TABLE d ALTER a DROP MASKED;
SELECT column_name FROM system_schema.column_masks WHERE keyspace_name = 'ks';
--> column_name
--> 'm'

CREATE TABLE n (k int PRIMARY KEY, a counter);
ALTER TABLE n DROP a;
ALTER TABLE n ADD a counter;
--> error: invalid
ALTER TABLE n ADD b int;
--> error: configuration
ALTER TABLE n WITH default_time_to_live = 1;
--> error: invalid
SELECT table_name, flags FROM system_schema.tables WHERE keyspace_name = 'ks';
--> table_name | flags
--> 'd' | {'compound'}
--> 'n' | {'compound', 'counter'}
--> 't' | {'compound'}

DROP TABLE d;
DROP TABLE d;
--> error: invalid
DROP TABLE IF EXISTS nowhere.d;
DROP TABLE system.local;
--> error: unauthorized
CREATE TABLE d (k int PRIMARY KEY);
SELECT * FROM d;
--> k

-- What needs Java or a login.
CREATE FUNCTION f (a int) CALLED ON NULL INPUT RETURNS int LANGUAGE java AS 'return a;';
--> error: invalid
CREATE AGGREGATE f (int) SFUNC g STYPE int;
--> error: invalid
DROP FUNCTION f;
--> error: invalid
DROP FUNCTION IF EXISTS f;
CREATE TRIGGER g ON d USING 'Missing';
--> error: invalid
DROP TRIGGER IF EXISTS g ON d;
DROP TRIGGER g ON d;
--> error: invalid
LIST ROLES;
--> error: unauthorized
GRANT SELECT ON d TO someone;
--> error: unauthorized
