BEGIN TRANSACTION;
CREATE TABLE jobs (
	owner VARCHAR(64) NOT NULL,
	"view" VARCHAR(40) NOT NULL,
	page VARCHAR(40) NOT NULL,
	id VARCHAR(64) NOT NULL,
	state VARCHAR(12) NOT NULL,
	share_done DOUBLE NOT NULL,
	is_cancelled BOOLEAN NOT NULL,
	result TEXT,
	updated_at DOUBLE NOT NULL,
	asked_at DOUBLE NOT NULL,
	PRIMARY KEY (owner, "view")
);
CREATE TABLE links (
	id VARCHAR(22) NOT NULL,
	page VARCHAR(40) NOT NULL,
	"plan" TEXT NOT NULL,
	created_at DOUBLE NOT NULL,
	PRIMARY KEY (id)
);
INSERT INTO "links" VALUES('0123456789abcdefghijkA','/service','{"format": 1, "name": "Caf\u00e9", "start": "09:00", "interval_minutes": 60, "arrivals": {"calls": [30, 45.5]}, "handle_seconds": 200, "agents": [4, 6]}',1797829200.0);
CREATE TABLE schema (
	version INTEGER NOT NULL,
	PRIMARY KEY (version)
);
INSERT INTO "schema" VALUES(1);
CREATE TABLE uploads (
	id VARCHAR(32) NOT NULL,
	session VARCHAR(32) NOT NULL,
	created_at DOUBLE NOT NULL,
	content BLOB NOT NULL,
	PRIMARY KEY (id)
);
COMMIT;
