-- Operators and casts are functions, which shows in the names of result columns and in a view's WHERE.
CREATE TABLE t (k int, c int, x text, m map<int, int>, f frozen<set<int>>, PRIMARY KEY (k, c));
INSERT INTO t (k, c, x, m, f) VALUES (1, 2, 'a', {2: 20}, {1}) USING TIMESTAMP 5;
SELECT "_add"(k, c), "_negate"(c), cast_as_text(c), "castAsBigint"(c) FROM t;
--> k + c | -c | cast(c as text) | cast(c as bigint)
--> 3 | -2 | '2' | 2
SELECT m[1 + 1], m[cast(2.5 as int)], m[- 1..], x + 'it''s' FROM t;
--> m[system."_add"(1, 1)] | m[system.cast_as_int(2.5)] | m[system."_negate"(1)..] | x + 'it's'
--> 20 | 20 | {2: 20} | 'ait''s'
CREATE MATERIALIZED VIEW past_one AS SELECT * FROM t WHERE k = 2 - 1 AND c > cast(1.5 as int) PRIMARY KEY (c, k);
INSERT INTO t (k, c) VALUES (1, 3);
INSERT INTO t (k, c) VALUES (1, 1);
SELECT count(*) FROM past_one WHERE c IN (1, 3);
--> count
--> 1
SELECT where_clause FROM system_schema.views WHERE view_name = 'past_one' ALLOW FILTERING;
--> where_clause
--> 'k = system."_substract"(2, 1) AND c > system.cast_as_int(1.5)'

-- There are casts to text, and none to varchar.
SELECT (varchar) x, cast(x as varchar) FROM t WHERE k = 1 AND c = 2;
--> (varchar)x | x
--> 'a' | 'a'
SELECT cast(c as varchar) FROM t;
--> error: invalid

-- A type in parentheses is frozen.
SELECT (set<int>) f FROM t WHERE k = 1 AND c = 2;
--> (set<int>)f
--> {1}
SELECT (map<int, int>) m FROM t;
--> error: invalid

-- An empty slice was never written.
SELECT f[5..], writetime(f[5..]), writetime(f[1..]) FROM t WHERE k = 1 AND c = 2;
--> f[5..] | writetime(f[5..]) | writetime(f[1..])
--> {} | null | 5
