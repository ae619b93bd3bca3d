"""What the callbacks of one app share."""

from dataclasses import dataclass

from callcentre.web.database import open_database
from callcentre.web.jobs import JobRunner
from callcentre.web.links import LinkStore
from callcentre.web.sessions import SessionCaches
from callcentre.web.settings import Settings
from callcentre.web.uploads import UploadStore

_MB = 2**20


@dataclass(frozen=True)
class Services:
    links: LinkStore
    jobs: JobRunner
    caches: SessionCaches
    uploads: UploadStore

    @classmethod
    def from_settings(cls, settings: Settings) -> "Services":
        engine = open_database(settings.data_dir)
        caches = SessionCaches(
            int(settings.session_cache_mb * _MB),
            int(settings.total_cache_mb * _MB),
            settings.cache_minutes * 60,
        )
        return cls(
            LinkStore(engine), JobRunner(engine, settings.job_threads), caches, UploadStore(engine)
        )
