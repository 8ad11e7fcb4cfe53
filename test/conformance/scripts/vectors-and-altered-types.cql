CREATE TABLE t (k int PRIMARY KEY, v vector<float, 2>, a tuple<timestamp>, b frozen<list<timestamp>>);
INSERT INTO t (k, v) VALUES (1, [1, 2]);
-- An empty list is no vector.
SELECT similarity_dot_product(v, [3, 4]) FROM t;
--> system.similarity_dot_product(v, [3, 4])
--> 6.0
SELECT similarity_cosine([], []) FROM t;
--> error: invalid
SELECT similarity_euclidean([], null) FROM t;
--> error: invalid
-- A varint takes a timestamp's bytes, where they are laid out alike.
ALTER TABLE t DROP (a, b);
ALTER TABLE t ADD a tuple<varint>;
ALTER TABLE t ADD b frozen<list<varint>>;
--> error: invalid
SELECT * FROM t;
--> k | a | v
--> 1 | null | [1.0, 2.0]
