/** What a first visit opens on: three SSTables and a memtable, with an overwrite, a deletion and an index. */

export const DEMO_SETUP = `
CREATE KEYSPACE shop WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
USE shop;
CREATE TABLE orders (
  customer text, day date, city text STATIC, item text, total decimal,
  PRIMARY KEY (customer, day)
) WITH min_index_interval = 8 AND compaction = {'class': 'SizeTieredCompactionStrategy', 'min_threshold': 8};
CREATE CUSTOM INDEX orders_by_item ON orders (item) USING 'org.apache.cassandra.index.sasi.SASIIndex'
  WITH OPTIONS = {'mode': 'CONTAINS'};

INSERT INTO orders (customer, day, city, item, total) VALUES ('ada', '2024-03-02', 'London', 'tape deck', 189.00);
INSERT INTO orders (customer, day, item, total) VALUES ('ada', '2024-04-11', 'head cleaner', 7.50);
INSERT INTO orders (customer, day, city, item, total) VALUES ('grace', '2024-04-20', 'New York', 'microphone', 64.00);
nodetool flush shop orders

GENERATE 240 ROWS INTO orders PARTITIONS 80 SEED 1;
INSERT INTO orders (customer, day, item, total) VALUES ('ada', '2024-04-28', 'chrome tape', 12.90);
INSERT INTO orders (customer, day, item, total) VALUES ('ada', '2024-05-03', 'headphones', 59.00);
INSERT INTO orders (customer, day, item, total) VALUES ('ada', '2024-05-17', 'pencil', 0.80);
INSERT INTO orders (customer, day, item, total) VALUES ('ada', '2024-06-09', 'metal tape', 18.40);
nodetool flush shop orders

INSERT INTO orders (customer, day, city, item, total) VALUES ('alan', '2024-05-21', 'Wilmslow', 'endless tape', 9.90);
INSERT INTO orders (customer, day, item, total) VALUES ('grace', '2024-06-02', 'splicing tape', 4.20);
nodetool flush shop orders

UPDATE orders SET total = 49.00 WHERE customer = 'ada' AND day = '2024-05-03';
DELETE FROM orders WHERE customer = 'ada' AND day = '2024-05-17';
INSERT INTO orders (customer, day, item, total) VALUES ('ada', '2024-06-24', 'carry case', 24.00);
INSERT INTO orders (customer, day, item, total) VALUES ('ada', '2024-07-08', 'patch cable', 6.50);
`;

export const DEMO_QUERY = `SELECT * FROM orders
 WHERE customer = 'ada'
   AND day >= '2024-05-01';`;

export const DEMO_TEXT = `-- Change a query, run it, watch the panels.
${DEMO_QUERY}

-- By an index, then through the whole table.
SELECT * FROM orders WHERE item LIKE '%tape%';
SELECT * FROM orders;
`;
