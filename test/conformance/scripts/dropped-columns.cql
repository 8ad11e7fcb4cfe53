-- A dropped name can return only with a type that lays its values out alike, inside collections too.
CREATE TYPE point (x int);
CREATE TABLE t (k int PRIMARY KEY, l list<int>, m map<int, int>, w list<ascii>, f frozen<set<text>>, p frozen<point>);
ALTER TABLE t DROP (l, m, w, f, p);
ALTER TABLE t ADD l list<varint>;
--> error: invalid
ALTER TABLE t ADD m map<int, blob>;
--> error: invalid
ALTER TABLE t ADD w list<text>;
ALTER TABLE t ADD f blob;
--> error: invalid

-- A user type is remembered as a tuple.
ALTER TABLE t ADD p frozen<point>;
--> error: invalid
ALTER TABLE t ADD p tuple<int>;
SELECT * FROM t;
--> k | p | w
