"""The database that every worker shares: links, which are kept, and jobs and uploads."""

import sqlite3
import time
from pathlib import Path

import sqlalchemy as sa
from sqlalchemy.schema import CreateTable

SCHEMA_VERSION = 1
BUSY_SECONDS = 15

_metadata = sa.MetaData()

schema = sa.Table("schema", _metadata, sa.Column("version", sa.Integer, primary_key=True))

links = sa.Table(
    "links",
    _metadata,
    sa.Column("id", sa.String(22), primary_key=True),
    sa.Column("page", sa.String(40), nullable=False),
    sa.Column("plan", sa.Text, nullable=False),
    sa.Column("created_at", sa.Double, nullable=False),
)

jobs = sa.Table(
    "jobs",
    _metadata,
    sa.Column("owner", sa.String(64), primary_key=True),
    sa.Column("view", sa.String(40), primary_key=True),
    sa.Column("page", sa.String(40), nullable=False),
    sa.Column("id", sa.String(64), nullable=False),
    sa.Column("state", sa.String(12), nullable=False),
    sa.Column("share_done", sa.Double, nullable=False),
    sa.Column("is_cancelled", sa.Boolean, nullable=False),
    sa.Column("result", sa.Text),
    sa.Column("updated_at", sa.Double, nullable=False),
    sa.Column("asked_at", sa.Double, nullable=False),
)

uploads = sa.Table(
    "uploads",
    _metadata,
    sa.Column("id", sa.String(32), primary_key=True),
    sa.Column("session", sa.String(32), nullable=False),
    sa.Column("created_at", sa.Double, nullable=False),
    sa.Column("content", sa.LargeBinary, nullable=False),
)


def open_database(data_dir: Path) -> sa.Engine:
    data_dir.mkdir(parents=True, exist_ok=True, mode=0o700)
    url = sa.URL.create("sqlite", database=str(data_dir / "callcentre.sqlite"))
    # Parameters are plans, which must stay out of error logs.
    engine = sa.create_engine(url, connect_args={"timeout": BUSY_SECONDS}, hide_parameters=True)
    _let_readers_pass_writers(engine)
    with engine.begin() as connection:
        for table in _metadata.sorted_tables:
            connection.execute(CreateTable(table, if_not_exists=True))
        if_new = sa.select(sa.literal(SCHEMA_VERSION)).where(~sa.exists(schema.select()))
        connection.execute(schema.insert().from_select(["version"], if_new))
        version = connection.scalar(sa.select(sa.func.max(schema.c.version)))
    engine.dispose()  # a server may fork next, and connections must not cross a fork
    if version != SCHEMA_VERSION:
        raise OSError(f"the database in {data_dir} is from a newer callcentre; upgrade to use it")
    return engine


def _let_readers_pass_writers(engine: sa.Engine) -> None:
    # SQLite does not wait for a lock to change its journal, and workers start together.
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            with engine.connect() as connection:
                connection.exec_driver_sql("PRAGMA journal_mode=WAL")
            return
        except sa.exc.DatabaseError as error:
            is_busy = getattr(error.orig, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
            if not is_busy or time.monotonic() > deadline:
                raise OSError(f"cannot open {engine.url.database}: {error.orig}") from None
            time.sleep(0.05)
