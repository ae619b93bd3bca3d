"""The base of every part of a plan."""

from typing import Any

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    def to_dict(self) -> dict[str, Any]:
        """As JSON data, without the keys that are at their defaults."""
        fields = type(self).model_fields
        return {key: _to_json(value) for key, value in self if value != fields[key].default}


def _to_json(value: Any) -> Any:
    if isinstance(value, Section):
        return value.to_dict()
    if isinstance(value, tuple):
        return [_to_json(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
