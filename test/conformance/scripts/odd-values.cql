-- To SELECT, a null bound lies before every row, in the order on disk.
CREATE TABLE t (k int, a int, b int, d double, x text, PRIMARY KEY (k, a, b)) WITH CLUSTERING ORDER BY (a ASC, b DESC);
INSERT INTO t (k, a, b) VALUES (0, 1, 1);
SELECT a FROM t WHERE k = 0 AND a > null;
--> a
--> 1
SELECT a FROM t WHERE k = 0 AND a <= null;
--> a
SELECT b FROM t WHERE k = 0 AND a = 1 AND b > null;
--> b
SELECT b FROM t WHERE k = 0 AND a = 1 AND b < null;
--> b
--> 1
SELECT b FROM t WHERE k = 0 AND a = null;
--> error: invalid

-- A number does not overflow to Infinity, and half a surrogate pair is no character.
INSERT INTO t (k, a, b, d) VALUES (0, 1, 1, 1e400);
--> error: syntax
INSERT INTO t JSON '{"k": 0, "a": 1, "b": 1, "x": "\ud83d \ud83d\ude00"}';
SELECT d, x FROM t;
--> d | x
--> null | '? 😀'

-- A column with a vector index cannot be filtered.
CREATE TABLE v (k int PRIMARY KEY, e vector<float, 2>);
SELECT k FROM v WHERE e = [1, 0] ALLOW FILTERING;
--> k
CREATE INDEX ON v (e) USING 'sai';
SELECT k FROM v WHERE e = [1, 0] ALLOW FILTERING;
--> error: invalid

-- Only the first argument of floor may come from the row.
CREATE TABLE g (k int, c timestamp, PRIMARY KEY (k, c));
SELECT count(*) FROM g GROUP BY k, floor(c, 1d, '2020-01-01');
--> count
SELECT count(*) FROM g GROUP BY k, floor(c, 1d, c);
--> error: invalid
SELECT count(*) FROM g GROUP BY k, floor('2020-01-01', 1d, c);
--> error: invalid

-- A number in an option may have Java's suffix.
ALTER TABLE g WITH crc_check_chance = '0.5d' AND bloom_filter_fp_chance = '0.1F';
ALTER TABLE g WITH crc_check_chance = '0.5l';
--> error: syntax
