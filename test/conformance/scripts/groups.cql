-- Groups are runs of stored rows. Static cells belong to the partition.
CREATE TABLE t (k int, a int, b int, v int, s int STATIC, PRIMARY KEY (k, a, b));
BEGIN BATCH INSERT INTO t (k, a, b, v) VALUES (1, 1, 1, 10); INSERT INTO t (k, a, b, v) VALUES (1, 1, 2, 20); APPLY BATCH;
INSERT INTO t (k, a, b, v, s) VALUES (1, 2, 1, 30, 7);
INSERT INTO t (k, s) VALUES (2, 8);
SELECT k, a, count(*), sum(v) FROM t GROUP BY k, a;
--> k | a | count | system.sum(v)
--> 1 | 1 | 2 | 30
--> 1 | 2 | 1 | 30
--> 2 | null | 1 | 0
SELECT a, max(v) FROM t WHERE k = 1 GROUP BY a LIMIT 1;
--> a | system.max(v)
--> 1 | 20
SELECT count(*) FROM t LIMIT 1;
--> count
--> 4
SELECT count(*) FROM t GROUP BY a;
--> error: invalid
SELECT count(*) FROM t GROUP BY v;
--> error: invalid
SELECT k, v FROM t PER PARTITION LIMIT 1;
--> k | v
--> 1 | 10
--> 2 | null
SELECT DISTINCT k, s FROM t;
--> k | s
--> 1 | 7
--> 2 | 8
SELECT DISTINCT k, a FROM t;
--> error: invalid

-- A partition with only static cells is a row, until rows are restricted.
SELECT k, a, s FROM t WHERE k = 2;
--> k | a | s
--> 2 | null | 8
SELECT k, a, s FROM t WHERE k = 2 AND a > 0;
--> k | a | s
SELECT s FROM t WHERE k = 1 AND a = 1;
--> error: invalid
