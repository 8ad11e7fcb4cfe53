-- The highest timestamp wins, not the last write. A tie goes to a delete, and then to the greater value.
CREATE TABLE t (k int PRIMARY KEY, v text);
INSERT INTO t (k, v) VALUES (1, 'new') USING TIMESTAMP 20;
nodetool flush
INSERT INTO t (k, v) VALUES (1, 'old') USING TIMESTAMP 10;
BEGIN BATCH USING TIMESTAMP 5 UPDATE t SET v = 'b' WHERE k = 2; UPDATE t SET v = 'a' WHERE k = 2; APPLY BATCH;
BEGIN BATCH DELETE FROM t WHERE k = 3; INSERT INTO t (k, v) VALUES (3, 'lost'); APPLY BATCH;
SELECT k, v, writetime(v) FROM t;
--> k | v | writetime(v)
--> 1 | 'new' | 20
--> 2 | 'b' | 5

-- INSERT marks the row itself as live; UPDATE does not.
DELETE v FROM t WHERE k IN (1, 2);
SELECT * FROM t;
--> k | v
--> 1 | null

-- JSON writes null to the columns that it leaves out, unless told otherwise.
INSERT INTO t JSON '{"k": 1, "v": "kept"}';
INSERT INTO t JSON '{"k": 1}' DEFAULT UNSET;
SELECT * FROM t;
--> k | v
--> 1 | 'kept'
INSERT INTO t JSON '{"k": 1}';
SELECT * FROM t;
--> k | v
--> 1 | null
INSERT INTO t (k) VALUES (1) USING TTL -1;
--> error: invalid
BEGIN BATCH USING TIMESTAMP 1 DELETE FROM t USING TIMESTAMP 2 WHERE k = 1; APPLY BATCH;
--> error: invalid
TRUNCATE t;
SELECT * FROM t;
--> k | v
