-- The folder beside this file was written by these statements, under compaction=off and
-- page_points=4, and the process was then killed. It is never to be written again.
CREATE DATABASE root.plant;
CREATE TIMESERIES root.plant.d.b WITH DATATYPE=BOOLEAN;
CREATE TIMESERIES root.plant.d.i WITH DATATYPE=INT32, ENCODING=RLE;
CREATE TIMESERIES root.plant.d.l WITH DATATYPE=INT64;
CREATE TIMESERIES root.plant.d.f WITH DATATYPE=FLOAT;
CREATE TIMESERIES root.plant.d.x(temp) WITH DATATYPE=DOUBLE TAGS(unit=celsius) ATTRIBUTES(interpolate=previous);
CREATE TIMESERIES root.plant.d.t WITH DATATYPE=TEXT;
CREATE ALIGNED TIMESERIES root.plant.`new types`(s STRING, blob BLOB, ts TIMESTAMP, day DATE);
INSERT INTO root.plant.d(time, b, i, l, f, x, t) VALUES
  (-10, true, -2147483648, 9007199254740993, 21.93, 20.25, 'größe'),
  (10, false, 1, 1, 1.5, NaN, ''), (20, true, 2, 2, 2.5, 3.141592653589793, 'two');
INSERT INTO root.plant.`new types`(time, s, blob, ts, day) VALUES (1, '北', X'00ff', 1700000000000, '2024-02-29');
FLUSH;
INSERT INTO root.plant.d(time, b, i, l, f, x, t) VALUES
  (30, true, 3, 3, 3.5, 3.25, 'three'), (40, true, 4, 4, 4.5, 4.25, 'four'),
  (50, true, 5, 5, 5.5, 5.25, 'five'), (60, true, 6, 6, 6.5, 6.25, 'six');
INSERT INTO root.plant.gone(time, s) VALUES (1, 1);
CREATE TABLE cpu (time TIMESTAMP TIME, host STRING TAG, load DOUBLE FIELD, note STRING FIELD);
INSERT INTO cpu (time, host, load, note) VALUES
  (0, 'a.b `c`', 1, 'up'), (20, 'a.b `c`', 3, NULL), (5, '', NULL, NULL), (7, NULL, 7, NULL);
MERGE;

-- Late data in two versions, and deletions that only the manifest holds.
INSERT INTO root.plant.d(time, i, x) VALUES (20, 21, 21), (25, 25, 25);
FLUSH;
INSERT INTO root.plant.d(time, i) VALUES (20, 22);
DELETE FROM root.plant.d.* WHERE time >= 35 AND time <= 45;
DROP TIMESERIES root.plant.gone.s;
CREATE DATABASE root.mortal;
SET TTL TO root.mortal 30d;
FLUSH;

-- Only in the log.
INSERT INTO root.plant.d(time, b, i, l, f, x, t) VALUES (40, false, 41, 41, 41.5, NULL, 'back'), (70, NULL, 7, 7, 7.5, 7.25, NULL);
DELETE FROM root.plant.d.* WHERE time = 60;
INSERT INTO root.logged.d(time, s) VALUES (1, 0.5), (2, 1.5);
INSERT INTO root.plant.gone(time, s) VALUES (2, 'reborn');
INSERT INTO root.brief.d(time, s) VALUES (1, 1);
DROP DATABASE root.brief;
ALTER TIMESERIES root.plant.d.x SET unit=kelvin;
CREATE TABLE brief (time TIMESTAMP TIME, v DOUBLE FIELD);
DROP TABLE brief;
INSERT INTO cpu (time, host, note) VALUES (20, 'a.b `c`', 'late');
SHOW VERSION;
