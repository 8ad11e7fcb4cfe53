-- ALLOW FILTERING is needed unless one index, or the storage-attached ones together, serve every restriction.
CREATE TABLE t (k int, c int, a int, b int, old int, e vector<float, 2>, PRIMARY KEY (k, c));
CREATE INDEX ON t (a) USING 'sai';
CREATE INDEX ON t (b) USING 'sai';
CREATE INDEX ON t (e) USING 'sai';
CREATE INDEX ON t (old);
INSERT INTO t (k, c, a, b, old, e) VALUES (1, 1, 1, 1, 1, [1, 0]);
INSERT INTO t (k, c, a, b, old, e) VALUES (2, 1, 1, 2, 1, [1, 1]);
INSERT INTO t (k, c, a, b, old, e) VALUES (3, 1, 2, 2, 2, [0, 1]);
SELECT k FROM t WHERE a = 1 AND b > 1;
--> k
--> 2
SELECT k FROM t WHERE a = 1 AND old = 1;
--> error: invalid
SELECT k FROM t WHERE old > 1;
--> error: invalid
SELECT k FROM t WHERE a = 1 AND c = 1;
--> error: invalid
SELECT k FROM t WHERE a = 1 AND k = 2 AND c = 1;
--> k
--> 2
SELECT k FROM t WHERE a = 1 AND k IN (1, 2) ALLOW FILTERING;
--> error: invalid
SELECT k FROM t WHERE a = 1 AND k = 1 ORDER BY c DESC;
--> error: invalid

-- In one partition an indexed query is a read of that partition, so its cursor holds no key.
PAGING 1
SELECT c FROM t WHERE a = 1 AND k = 1;
--> c
--> 1
--> more: 0x0006000400000001f07ffffffef07ffffffe
PAGING OFF

-- Nearest neighbours.
SELECT k FROM t ORDER BY e ANN OF [0.1, 1] LIMIT 2;
--> k
--> 3
--> 2
SELECT k FROM t WHERE a = 1 ORDER BY e ANN OF [0.1, 1] LIMIT 2;
--> k
--> 2
--> 1
SELECT k FROM t ORDER BY e ANN OF [0.1, 1];
--> error: invalid
