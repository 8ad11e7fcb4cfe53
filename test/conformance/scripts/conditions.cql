-- A conditional write that fails shows what it found.
CREATE TABLE t (k int, c int, v int, m map<text, int>, s int STATIC, PRIMARY KEY (k, c));
UPDATE t SET v = 1 WHERE k = 0 AND c = 1 IF EXISTS;
INSERT INTO t (k, c, v, m, s) VALUES (0, 1, 1, {'a': 1}, 5) IF NOT EXISTS;
UPDATE t SET v = 2 WHERE k = 0 AND c = 1 IF s = 5 AND v > 1;
UPDATE t SET v = 2 WHERE k = 0 AND c = 1 IF v IN (1, null) AND m['a'] = 1 AND m['b'] = null AND m CONTAINS 1;

-- Only columns of the kinds that are written are read.
INSERT INTO t (k, c) VALUES (0, 1) IF NOT EXISTS;
INSERT INTO t (k, s) VALUES (0, 6) IF NOT EXISTS;

-- A batch applies all its writes or none, and shows each row that it tested.
BEGIN BATCH UPDATE t SET v = 3 WHERE k = 0 AND c = 1 IF v = 1; INSERT INTO t (k, c) VALUES (0, 2); APPLY BATCH;
BEGIN BATCH UPDATE t SET v = 3 WHERE k = 0 AND c = 1 IF v = 2; INSERT INTO t (k, c) VALUES (0, 3); APPLY BATCH;
SELECT c, v FROM t;
BEGIN BATCH UPDATE t SET v = 3 WHERE k = 0 AND c = 1 IF v = 2; INSERT INTO t (k, c) VALUES (1, 3); APPLY BATCH;
UPDATE t USING TIMESTAMP 1 SET v = 1 WHERE k = 0 AND c = 1 IF v = 3;
DELETE FROM t WHERE k = 0 IF s = 5;
UPDATE t SET v = 1 WHERE k = 0 AND c = 1 IF v < null;
