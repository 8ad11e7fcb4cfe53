CREATE TYPE point (x int, y int);
CREATE TYPE shape (corners list<frozen<point>>);
CREATE TYPE point (x int);
--> error: invalid
CREATE TYPE bad (a point);
--> error: invalid
CREATE TYPE bad (a counter);
--> error: invalid
CREATE TYPE bad (a int, a int);
--> error: invalid
CREATE TYPE bad (a frozen<bad>);
--> error: invalid
CREATE TYPE bad (a frozen<system.point>);
--> error: invalid
CREATE TABLE bad (k int PRIMARY KEY, s shape);
--> error: invalid
CREATE TABLE bad (k point PRIMARY KEY);
--> error: invalid

-- A change to a type reaches every column that holds it, however deep, and what is already stored.
CREATE TABLE t (k int, c frozen<point>, p point, s frozen<shape>, m map<int, frozen<tuple<point>>>, PRIMARY KEY (k, c));
INSERT INTO t (k, c, p, s, m) VALUES (1, {x: 1, y: 1}, {x: 2}, {corners: [{x: 3, y: 3}]}, {1: ({y: 4})});
nodetool flush
ALTER TYPE point ADD z text;
ALTER TYPE point RENAME x TO y AND y TO x;
UPDATE t SET p.z = 'new' WHERE k = 1 AND c = {y: 1, x: 1};
SELECT JSON * FROM t;
--> [json]
--> '{"k": 1, "c": {"y": 1, "x": 1, "z": null}, "m": {"1": [{"y": null, "x": 4, "z": null}]}, "p": {"y": 2, "x": null, "z": "new"}, "s": {"corners": [{"y": 3, "x": 3, "z": null}]}}'
SELECT type_name, field_names, field_types FROM system_schema.types WHERE keyspace_name = 'ks';
--> type_name | field_names | field_types
--> 'point' | ['y', 'x', 'z'] | ['int', 'int', 'text']
--> 'shape' | ['corners'] | ['list<frozen<point>>']

ALTER TYPE point ADD z int;
--> error: invalid
ALTER TYPE point ADD IF NOT EXISTS z int;
ALTER TYPE point ADD s frozen<shape>;
--> error: invalid
ALTER TYPE point RENAME x TO z;
--> error: invalid
ALTER TYPE point RENAME w TO v;
--> error: invalid
ALTER TYPE point RENAME IF EXISTS w TO v;
ALTER TYPE point ALTER x TYPE varint;
--> error: invalid
ALTER TYPE IF EXISTS nothing ADD a int;
CREATE TABLE keyed (k frozen<shape> PRIMARY KEY);
ALTER TYPE point ADD w int;
--> error: invalid
DROP TABLE keyed;

-- A dropped column lets go of its type.
DROP TYPE shape;
--> error: invalid
ALTER TABLE t DROP p;
--> error: invalid
ALTER TABLE t DROP s;
SELECT column_name, type FROM system_schema.dropped_columns WHERE keyspace_name = 'ks';
--> column_name | type
--> 's' | 'frozen<tuple<frozen<list<frozen<tuple<int, int, text>>>>>>'
DROP TYPE shape;
DROP TYPE point;
--> error: invalid
SELECT JSON * FROM t;
--> [json]
--> '{"k": 1, "c": {"y": 1, "x": 1, "z": null}, "m": {"1": [{"y": null, "x": 4, "z": null}]}, "p": {"y": 2, "x": null, "z": "new"}}'
