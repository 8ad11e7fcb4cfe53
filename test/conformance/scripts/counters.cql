-- Increments add up, within a statement and a batch too. A static one counts once for each row that IN names.
CREATE TABLE t (k int, c int, n counter, total counter STATIC, PRIMARY KEY (k, c));
UPDATE t SET n = n + 5, n = n - 1, total += 1 WHERE k = 0 AND c IN (1, 2);
nodetool flush
BEGIN COUNTER BATCH UPDATE t SET n += 10, total += 1 WHERE k = 0 AND c = 1; UPDATE t SET n += 100, total += 1 WHERE k = 0 AND c = 1; APPLY BATCH;
SELECT * FROM t;
--> k | c | total | n
--> 0 | 1 | 4 | 114
--> 0 | 2 | 4 | 4

-- A deleted counter stays deleted.
DELETE n FROM t WHERE k = 0 AND c = 2;
UPDATE t SET n += 1 WHERE k = 0 AND c = 2;
SELECT c, n FROM t;
--> c | n
--> 1 | 114
INSERT INTO t (k, c, n) VALUES (0, 3, 1);
--> error: invalid
UPDATE t SET n = 1 WHERE k = 0 AND c = 1;
--> error: invalid
BEGIN BATCH UPDATE t SET n += 1 WHERE k = 0 AND c = 1; APPLY BATCH;
--> error: invalid
