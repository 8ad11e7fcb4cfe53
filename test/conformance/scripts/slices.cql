-- Restrictions on clustering columns become slices, as far as they follow the stored order.
CREATE TABLE t (k int, day int, hour int, PRIMARY KEY (k, day, hour)) WITH CLUSTERING ORDER BY (day ASC, hour DESC);
BEGIN BATCH INSERT INTO t (k, day, hour) VALUES (0, 1, 8); INSERT INTO t (k, day, hour) VALUES (0, 1, 9); APPLY BATCH;
nodetool flush
BEGIN BATCH INSERT INTO t (k, day, hour) VALUES (0, 2, 8); INSERT INTO t (k, day, hour) VALUES (0, 2, 9); APPLY BATCH;
SELECT day, hour FROM t WHERE k = 0 AND day IN (2, 1, 2) AND hour > 8;
--> day | hour
--> 1 | 9
--> 2 | 9

-- A tuple compares values, though hour is stored descending.
SELECT day, hour FROM t WHERE k = 0 AND (day, hour) > (1, 8);
--> day | hour
--> 1 | 9
--> 2 | 9
--> 2 | 8
SELECT day, hour FROM t WHERE k = 0 AND (day, hour) >= (1, 9) AND (day, hour) < (2, 9) ORDER BY day DESC;
--> day | hour
--> 2 | 8
--> 1 | 9
SELECT day, hour FROM t WHERE k = 0 AND (day, hour) IN ((2, 8), (1, 8), (1, 9));
--> day | hour
--> 1 | 9
--> 1 | 8
--> 2 | 8
SELECT day, hour FROM t WHERE k = 0 AND day > 2 AND day < 1;
--> day | hour

-- Past a gap or a range, rows can only be filtered.
SELECT day, hour FROM t WHERE k = 0 AND hour = 9;
--> error: invalid
SELECT day, hour FROM t WHERE k = 0 AND day > 0 AND hour = 9;
--> error: invalid
SELECT day, hour FROM t WHERE k = 0 AND day > 0 AND hour = 9 ALLOW FILTERING;
--> day | hour
--> 1 | 9
--> 2 | 9
SELECT day, hour FROM t WHERE k = 0 AND (hour) > (8) ALLOW FILTERING;
--> error: invalid
SELECT day, hour FROM t WHERE k = 0 AND day = 1 AND day > 0;
--> error: invalid
SELECT day, hour FROM t WHERE k = 0 AND day = null;
--> error: invalid

-- A delete takes the same slices.
DELETE FROM t WHERE k = 0 AND (day, hour) > (1, 8) AND (day, hour) <= (2, 8);
SELECT day, hour FROM t;
--> day | hour
--> 1 | 8
--> 2 | 9

-- Columns cannot be deleted from a range, unless it is empty.
ALTER TABLE t ADD v int;
DELETE v FROM t WHERE k = 0 AND day > 1;
--> error: invalid
DELETE v FROM t WHERE k = 0 AND day > 1 AND day < 1;
BEGIN BATCH INSERT INTO t (k, day, hour) VALUES (0, 5, 5) IF NOT EXISTS; DELETE FROM t WHERE k = 0 AND day > 1 AND day < 1; APPLY BATCH;
--> [applied]
--> true
