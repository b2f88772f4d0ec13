-- The folder beside this file was written by commit 95e5f2a with these statements, under
-- precision=ns, compaction=off and page_points=4, and the process was then killed. Its users were
-- set by "infill user": root's password is "first secret", and "viewer", who is read-only, has
-- "größe". It is never to be written again.
CREATE DATABASE works;
USE works;
CREATE TABLE Pumps (time TIMESTAMP TIME, Site STRING TAG, id INT64 TAG,
  model STRING ATTRIBUTE COMMENT 'it''s 100%', flow DOUBLE FIELD, running BOOLEAN FIELD) COMMENT 'all pumps';
CREATE TABLE kinds (ts TIMESTAMP NOT NULL, code VARCHAR(3), n INT NOT NULL, big BIGINT, r REAL,
  note TEXT DEFAULT 'none', day DATE, raw VARBINARY(2), seen TIMESTAMP, TIMESTAMP KEY (ts) PRIMARY KEY (ts, code));
INSERT INTO pumps (time, site, id, model, flow, running) VALUES
  (1700000000000000001, 'north', 1, 'A', 1.5, true), (1700000000000000005, 'north', 1, 'A', 3.5, false),
  (1700000000000000009, 'north', 1, 'A', 5.5, NULL), (1700000000000000001, 'north', -2, 'B', NULL, NULL),
  (1700000000000000002, 'longlonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglonglong', 3, NULL, 7, true),
  (1700000000000000003, NULL, 4, NULL, 8, true), (1700000000000000004, 'south', NULL, 'C', 9, false);
INSERT INTO kinds VALUES (1, '北京市', -5, 9007199254740993, 21.93, 'some', '2024-02-29', X'cafe', 77);
INSERT INTO root.paths.d(time, s) VALUES (1700000000000000001, 1), (1700000000000000005, 5);
CREATE DATABASE root.mortal;
SET TTL TO root.mortal 3600000;
FLUSH;

-- Late rows, a new tag and field, and a deletion that only the manifest holds.
INSERT INTO pumps (time, site, id, flow) VALUES (1700000000000000003, 'north', 1, 2.5);
ALTER TABLE pumps ADD COLUMN hall STRING TAG;
ALTER TABLE pumps ADD COLUMN starts INT32 FIELD;
INSERT INTO pumps (time, site, id, hall, starts) VALUES (1700000000000000006, 'north', 1, 'h', 6);
DELETE FROM pumps WHERE site = 'north' AND time = 1700000000000000005;
FLUSH;

-- Only in the log.
INSERT INTO pumps (time, site, id, model, flow) VALUES (1700000000000000007, 'north', -2, 'B2', 4);
INSERT INTO kinds (ts, code, n) VALUES (2, 'x', 2);
DELETE FROM pumps WHERE site = 'south';
SHOW VERSION;
