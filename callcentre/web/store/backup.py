"""Backups of the links, as SQLite files. They also move links between SQLite and PostgreSQL."""

import shutil
import tempfile
from pathlib import Path

import sqlalchemy as sa

from callcentre.web.store.database import DatabaseError, cause_of, insert_into, open_file
from callcentre.web.store.tables import links

_ROWS_AT_ONCE = 200


def back_up(engine: sa.Engine, path: Path) -> int:
    """Safe while servers run. The file appears only when it is whole."""
    if path.exists():
        raise OSError(f"{path} exists; choose a new name")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        count = _copy(engine, open_file(draft := Path(folder) / path.name))
        draft.chmod(0o600)
        draft.rename(path)
    return count


def restore(engine: sa.Engine, path: Path) -> int:
    """Adds to the links that are there. One that is withdrawn on either side stays so."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copyfile(path, Path(folder) / "backup"))  # a migration may change it
        with copy.open("rb") as file:
            is_ours = file.read(15) == b"SQLite format 3" and b"links" in file.read(2**16)
        if not is_ours:
            raise OSError(f"{path} is not a callcentre backup")
        return _copy(open_file(copy), engine)


def _copy(source: sa.Engine, target: sa.Engine) -> int:
    insert, count = insert_into(links, target), 0
    insert = insert.on_conflict_do_update(
        index_elements=[links.c.id], set_={"plan": ""}, where=insert.excluded.plan == ""
    )
    try:
        with source.connect() as reading, target.begin() as writing:
            rows = reading.execution_options(yield_per=_ROWS_AT_ONCE).execute(links.select())
            for part in rows.mappings().partitions():
                writing.execute(insert, list(map(dict, part)))
                count += sum(bool(row["plan"]) for row in part)
    except DatabaseError as error:
        raise OSError(f"no links were copied: {cause_of(error)}") from None
    return count
