-- In a conditional batch, a statement with no condition may give a timestamp, which is ignored.
CREATE TABLE t (k int, c int, v int, PRIMARY KEY (k, c));
INSERT INTO t (k, c, v) VALUES (0, 0, 0) USING TIMESTAMP 100;
BEGIN BATCH UPDATE t USING TIMESTAMP 4 SET v = 1 WHERE k = 0 AND c = 0 INSERT INTO t (k, c) VALUES (0, 1) IF NOT EXISTS APPLY BATCH;
--> [applied]
--> true
SELECT c, v FROM t;
--> c | v
--> 0 | 1
--> 1 | null
BEGIN BATCH UPDATE t USING TIMESTAMP 4 SET v = 2 WHERE k = 0 AND c = 0 IF v = 1 APPLY BATCH;
--> error: invalid
