-- A scan goes in token order; IN goes in the order of the values.
CREATE TABLE t (k int, c int, PRIMARY KEY (k, c));
BEGIN BATCH INSERT INTO t (k, c) VALUES (0, 3); INSERT INTO t (k, c) VALUES (1, 2); INSERT INTO t (k, c) VALUES (2, 1); APPLY BATCH;
SELECT k, token(k) FROM t;
--> k | system.token(k)
--> 1 | -4069959284402364209
--> 0 | -3485513579396041028
--> 2 | -3248873570005575792
SELECT k FROM t WHERE k IN (2, 1, 0, 1);
--> k
--> 0
--> 1
--> 2
SELECT k FROM t WHERE token(k) > token(1) AND token(k) <= token(0);
--> k
--> 0
SELECT k FROM t WHERE k IN (0, 1, 2) AND token(k) > token(1);
--> k
--> 0
--> 2

-- Crossed bounds give a scan nothing, but on named keys they wrap around the ring.
SELECT k FROM t WHERE token(k) > token(0) AND token(k) < token(1);
--> k
SELECT k FROM t WHERE k IN (0, 1, 2) AND token(k) > token(0) AND token(k) <= token(1);
--> k
--> 1
--> 2

-- The lowest token is also where the ring ends.
SELECT k FROM t WHERE token(k) > token(0) AND token(k) <= -9223372036854775808;
--> k
--> 2
SELECT k FROM t WHERE k > 0;
--> error: invalid
SELECT k FROM t WHERE k > 0 ALLOW FILTERING;
--> k
--> 1
--> 2

-- Several partitions are sorted after the read, which paging rules out.
SELECT * FROM t ORDER BY c;
--> error: invalid
SELECT k FROM t WHERE k IN (0, 1, 2) ORDER BY c LIMIT 2;
--> k
--> 2
--> 1
PAGING 2
SELECT k FROM t WHERE k IN (0, 1, 2) ORDER BY c LIMIT 2;
--> error: invalid
SELECT k FROM t WHERE k IN (0, 1, 2);
--> k
--> 0
--> 1
--> more: 0x040000000106000400000002f07ffffffdf07ffffffe
--> 2

-- A write must name its keys, and may then thin them out by token.
PAGING OFF
DELETE FROM t WHERE token(k) > token(1);
--> error: invalid
DELETE FROM t WHERE k IN (0, 1) AND token(k) > token(1);
SELECT k FROM t;
--> k
--> 1
--> 2
