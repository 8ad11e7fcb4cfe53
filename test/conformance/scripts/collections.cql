-- A collection that is not frozen has a cell for each element.
CREATE TYPE point (x int, y int);
CREATE TABLE t (k int PRIMARY KEY, l list<int>, s set<text>, m map<text, int>, p point, f frozen<list<int>>);
INSERT INTO t (k, l, s, m, p, f) VALUES (0, [3, 4], {'b'}, {'a': 1}, {x: 1}, [1]);
nodetool flush
UPDATE t SET l = [1, 2] + l, s += {'a'}, m['b'] = 2, p.y = 2 WHERE k = 0;
UPDATE t SET l = [0] + l, l = l + [3], m = m - {'a'} WHERE k = 0;
SELECT l, s, m, p FROM t;
--> l | s | m | p
--> [0, 1, 2, 3, 4, 3] | {'a', 'b'} | {'b': 2} | {x: 1, y: 2}

-- These read the list first.
UPDATE t SET l = l - [3] WHERE k = 0;
UPDATE t SET l[1] = 9 WHERE k = 0;
DELETE l[0], s['b'], p.x FROM t WHERE k = 0;
UPDATE t SET s = {}, l[3] = 0 WHERE k = 0;
--> error: invalid
SELECT l, s, p FROM t;
--> l | s | p
--> [9, 2, 4] | {'a'} | {x: null, y: 2}
SELECT k FROM t WHERE l CONTAINS 9 AND m['b'] = 2 AND m CONTAINS KEY 'b' ALLOW FILTERING;
--> k
--> 0
SELECT k FROM t WHERE l = [9, 2, 4] ALLOW FILTERING;
--> error: invalid
UPDATE t SET f = f + [2] WHERE k = 0;
--> error: invalid

-- An empty collection has no cells, and so is null, unless it is frozen.
UPDATE t SET l = [], f = [] WHERE k = 0;
SELECT l, f FROM t;
--> l | f
--> null | []

-- CONTAINS works on a frozen key, unless it is descending.
CREATE TABLE keyed (k int, up frozen<set<int>>, down frozen<set<int>>, PRIMARY KEY (k, up, down)) WITH CLUSTERING ORDER BY (up ASC, down DESC);
INSERT INTO keyed (k, up, down) VALUES (0, {1}, {1});
SELECT k FROM keyed WHERE up CONTAINS 1 ALLOW FILTERING;
--> k
--> 0
SELECT k FROM keyed WHERE down CONTAINS 1 ALLOW FILTERING;
--> error: invalid
