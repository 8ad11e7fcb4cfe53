-- A conditional write that fails shows what it found.
CREATE TABLE t (k int, c int, v int, m map<text, int>, s int STATIC, PRIMARY KEY (k, c));
UPDATE t SET v = 1 WHERE k = 0 AND c = 1 IF EXISTS;
--> [applied]
--> false
INSERT INTO t (k, c, v, m, s) VALUES (0, 1, 1, {'a': 1}, 5) IF NOT EXISTS;
--> [applied]
--> true
UPDATE t SET v = 2 WHERE k = 0 AND c = 1 IF s = 5 AND v > 1;
--> [applied] | v | s
--> false | 1 | 5
UPDATE t SET v = 2 WHERE k = 0 AND c = 1 IF v IN (1, null) AND m['a'] = 1 AND m['b'] = null AND m CONTAINS 1;
--> [applied]
--> true

-- Only columns of the kinds that are written are read.
INSERT INTO t (k, c) VALUES (0, 1) IF NOT EXISTS;
--> [applied] | k | c | s | m | v
--> false | 0 | 1 | null | {'a': 1} | 2
INSERT INTO t (k, s) VALUES (0, 6) IF NOT EXISTS;
--> [applied] | k | c | s | m | v
--> false | 0 | 1 | 5 | null | null

-- Without clustering columns, the row that is tested is the partition's only one.
CREATE TABLE locks (k int PRIMARY KEY, owner text);
INSERT INTO locks (k, owner) VALUES (0, 'ada') IF NOT EXISTS;
--> [applied]
--> true
DELETE FROM locks WHERE k = 0 IF owner = 'bob';
--> [applied] | owner
--> false | 'ada'
DELETE FROM locks WHERE k = 0 IF owner = 'ada';
--> [applied]
--> true

-- A batch applies all its writes or none, and shows each row that it tested.
BEGIN BATCH UPDATE t SET v = 3 WHERE k = 0 AND c = 1 IF v = 1; INSERT INTO t (k, c) VALUES (0, 2); APPLY BATCH;
--> [applied] | k | c | v
--> false | 0 | 1 | 2
BEGIN BATCH UPDATE t SET v = 3 WHERE k = 0 AND c = 1 IF v = 2; INSERT INTO t (k, c) VALUES (0, 3); APPLY BATCH;
--> [applied]
--> true
BEGIN BATCH INSERT INTO t (k, c) VALUES (0, 3) IF NOT EXISTS; UPDATE t SET s = 6 WHERE k = 0; APPLY BATCH;
--> [applied] | k | c | s | m | v
--> false | 0 | 3 | null | null | null
SELECT c, v FROM t;
--> c | v
--> 1 | 3
--> 3 | null
BEGIN BATCH UPDATE t SET v = 3 WHERE k = 0 AND c = 1 IF v = 2; INSERT INTO t (k, c) VALUES (1, 3); APPLY BATCH;
--> error: invalid
UPDATE t USING TIMESTAMP 1 SET v = 1 WHERE k = 0 AND c = 1 IF v = 3;
--> error: invalid
DELETE FROM t WHERE k = 0 IF s = 5;
--> error: invalid
UPDATE t SET v = 1 WHERE k = 0 AND c = 1 IF v < null;
--> error: invalid

-- What a conditional batch writes outlives its deletion of a range or a partition, but not of the row itself.
BEGIN BATCH INSERT INTO t (k, c) VALUES (0, 7) IF NOT EXISTS; DELETE FROM t WHERE k = 0 AND c > 1; APPLY BATCH;
--> [applied]
--> true
SELECT c FROM t;
--> c
--> 1
--> 7
BEGIN BATCH INSERT INTO t (k, c) VALUES (0, 8) IF NOT EXISTS; DELETE FROM t WHERE k = 0; APPLY BATCH;
--> [applied]
--> true
BEGIN BATCH INSERT INTO t (k, c) VALUES (0, 9) IF NOT EXISTS; DELETE FROM t WHERE k = 0 AND c = 9; APPLY BATCH;
--> [applied]
--> true
SELECT c FROM t;
--> c
--> 8
