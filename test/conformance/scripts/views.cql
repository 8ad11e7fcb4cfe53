CREATE TABLE t (k int, c int, team text, score int, note text, tags set<int>, PRIMARY KEY (k, c));
INSERT INTO t (k, c, team, score, tags) VALUES (1, 1, 'red', 5, {1}) USING TIMESTAMP 10;
INSERT INTO t (k, c, score) VALUES (1, 2, 6) USING TIMESTAMP 10;
UPDATE t USING TIMESTAMP 10 SET note = 'only this' WHERE k = 2 AND c = 3;

CREATE MATERIALIZED VIEW bad AS SELECT * FROM t WHERE team IS NOT NULL AND k IS NOT NULL PRIMARY KEY (team, k);
--> error: invalid
CREATE MATERIALIZED VIEW bad AS SELECT * FROM t WHERE team IS NOT NULL AND score IS NOT NULL AND k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (team, score, k, c);
--> error: invalid
CREATE MATERIALIZED VIEW bad AS SELECT * FROM t WHERE k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (team, k, c);
--> error: invalid
CREATE MATERIALIZED VIEW bad AS SELECT * FROM t WHERE k IS NOT NULL AND c IS NOT NULL AND score > 1 PRIMARY KEY (c, k);
--> error: invalid
CREATE MATERIALIZED VIEW bad AS SELECT * FROM t WHERE k IS NOT NULL AND c IS NOT NULL AND tags IS NOT NULL PRIMARY KEY (c, k, tags);
--> error: invalid
CREATE MATERIALIZED VIEW bad AS SELECT k FROM t WHERE k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (c, k);
--> error: invalid
CREATE MATERIALIZED VIEW bad AS SELECT k, c AS d FROM t WHERE k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (c, k);
--> error: invalid
CREATE MATERIALIZED VIEW bad AS SELECT * FROM t WHERE token(k) > 1 AND c IS NOT NULL PRIMARY KEY (c, k);
--> error: invalid
CREATE MATERIALIZED VIEW bad AS SELECT * FROM t WHERE k IS NOT NULL AND c = 'a' PRIMARY KEY (c, k);
--> error: invalid
CREATE MATERIALIZED VIEW bad AS SELECT * FROM t WHERE k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (c, k) WITH default_time_to_live = 1;
--> error: invalid
CREATE MATERIALIZED VIEW t AS SELECT * FROM t WHERE k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (c, k);
--> error: invalid

-- A new view is built from the rows that are there.
CREATE MATERIALIZED VIEW by_team AS SELECT * FROM t WHERE team IS NOT NULL AND k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (team, k, c);
CREATE MATERIALIZED VIEW by_c AS SELECT k, c, score FROM t WHERE k IN (1, 2) AND (c) > (1) PRIMARY KEY (c, k) WITH CLUSTERING ORDER BY (k DESC);
SELECT * FROM by_team;
--> team | k | c | note | score | tags
--> 'red' | 1 | 1 | null | 5 | {1}
SELECT * FROM by_c;
--> c | k | score
--> 2 | 1 | 6
--> 3 | 2 | null

-- An entry moves with its key, and can move back; cells keep their timestamps.
UPDATE t USING TIMESTAMP 20 SET team = 'blue' WHERE k = 1 AND c = 1;
nodetool flush
SELECT team, score, writetime(score) FROM by_team;
--> team | score | writetime(score)
--> 'blue' | 5 | 10
UPDATE t USING TIMESTAMP 15 SET team = 'too late', tags = tags + {2} WHERE k = 1 AND c = 1;
UPDATE t USING TIMESTAMP 30 SET team = 'red' WHERE k = 1 AND c = 1;
SELECT team, score, writetime(score), tags FROM by_team;
--> team | score | writetime(score) | tags
--> 'red' | 5 | 10 | {1, 2}
DELETE team FROM t USING TIMESTAMP 40 WHERE k = 1 AND c = 1;
SELECT * FROM by_team;
--> team | k | c | note | score | tags

-- A column that the view leaves out still keeps its row alive.
DELETE note FROM t USING TIMESTAMP 40 WHERE k = 2 AND c = 3;
UPDATE t USING TIMESTAMP 40 SET tags = tags + {1} WHERE k = 2 AND c = 4;
UPDATE t USING TIMESTAMP 40 SET score = 1 WHERE k = 3 AND c = 4;
SELECT * FROM by_c;
--> c | k | score
--> 2 | 1 | 6
--> 4 | 2 | null

-- Ranges and partitions are deleted row by row, and spare what is newer.
BEGIN BATCH USING TIMESTAMP 50 UPDATE t SET team = 'a' WHERE k = 1 AND c IN (1, 2, 3); UPDATE t SET team = 'b' WHERE k = 1 AND c = 2; APPLY BATCH;
SELECT team, c FROM by_team;
--> team | c
--> 'a' | 1
--> 'a' | 3
--> 'b' | 2
DELETE FROM t USING TIMESTAMP 45 WHERE k = 1;
DELETE FROM t USING TIMESTAMP 55 WHERE k = 1 AND c > 2;
INSERT INTO t (k, c, team) VALUES (1, 5, 'shadowed') USING TIMESTAMP 54;
SELECT * FROM by_team;
--> team | k | c | note | score | tags
--> 'a' | 1 | 1 | null | null | null
--> 'b' | 1 | 2 | null | null | null
UPDATE t SET team = 'c' WHERE k = 1 AND c = 1 IF team = 'a';
--> [applied]
--> true
SELECT team, c FROM by_team;
--> team | c
--> 'c' | 1
--> 'b' | 2

-- Views follow their base's schema, and hold it back.
ALTER TABLE t ADD extra int;
ALTER TABLE t RENAME c TO d;
UPDATE t SET extra = 1, score = 7 WHERE k = 1 AND d = 2;
SELECT * FROM by_team;
--> team | k | d | extra | note | score | tags
--> 'c' | 1 | 1 | null | null | null | null
--> 'b' | 1 | 2 | 1 | null | 7 | null
SELECT * FROM by_c;
--> d | k | score
--> 2 | 1 | 7
--> 4 | 2 | null
SELECT view_name, base_table_name, include_all_columns, where_clause FROM system_schema.views WHERE keyspace_name = 'ks';
--> view_name | base_table_name | include_all_columns | where_clause
--> 'by_c' | 't' | false | 'k IN (1, 2) AND (d) > (1)'
--> 'by_team' | 't' | true | 'team IS NOT NULL AND k IS NOT NULL AND d IS NOT NULL'
ALTER TABLE t DROP note;
--> error: invalid
ALTER TABLE t WITH gc_grace_seconds = 0;
--> error: invalid
ALTER TABLE by_c ADD x int;
--> error: invalid
ALTER MATERIALIZED VIEW by_c WITH default_time_to_live = 1;
--> error: invalid
ALTER MATERIALIZED VIEW by_c WITH comment = 'altered';
SELECT view_name, comment FROM system_schema.views WHERE keyspace_name = 'ks';
--> view_name | comment
--> 'by_c' | 'altered'
--> 'by_team' | ''
INSERT INTO by_c (d, k) VALUES (1, 1);
--> error: invalid
TRUNCATE by_c;
--> error: invalid
DROP TABLE t;
--> error: invalid
DROP TABLE by_c;
--> error: invalid
DROP MATERIALIZED VIEW t;
--> error: invalid
TRUNCATE t;
SELECT * FROM by_team;
--> team | k | d | extra | note | score | tags
DROP MATERIALIZED VIEW by_c;
DROP MATERIALIZED VIEW by_team;
DROP TABLE t;
