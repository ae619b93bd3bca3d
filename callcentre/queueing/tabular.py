"""What every result offers: strict JSON data, and a table of its main list."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, ClassVar

if TYPE_CHECKING:
    import pandas as pd


class Tabular(ABC):
    _rows_key: ClassVar[str] = "intervals"

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """Strict JSON data."""

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd  # a third of a second that the command line need not spend

        return pd.DataFrame(self.to_dict()[self._rows_key])
