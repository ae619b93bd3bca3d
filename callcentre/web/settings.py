"""Settings, read from environment variables that start with CALLCENTRE_."""

from pathlib import Path

from pydantic import Field, PositiveFloat, PositiveInt
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="CALLCENTRE_")

    data_dir: Path = Field(default_factory=lambda: Path.home() / ".callcentre")
    session_cache_mb: float = Field(64, ge=0)
    total_cache_mb: float = Field(256, ge=0)
    cache_minutes: PositiveFloat = 30
    job_threads: PositiveInt = 4
