"""The vocabulary in which settings are declared."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

Condition = Callable[[Any], bool]  # of a whole Panel


@dataclass(frozen=True)
class About:
    """What the docs, the widgets and saved files say about a setting."""

    description: str
    unit: str = ""
    when: Condition = lambda panel: True  # whether the setting has any effect on a panel
    names_files: bool = False  # in a panel file, such paths are relative to that file
    keywords: tuple[str, ...] = ()  # values that are not paths
    accepts: str = ""  # the valid values, where the type cannot say


class Section(BaseModel):
    """One [table] of a panel file."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def _refuse_switches(value: object) -> object:
    if isinstance(value, bool):  # pydantic would take true for 1
        raise ValueError("not a number")
    return value


Real = Annotated[float, BeforeValidator(_refuse_switches)]
Whole = Annotated[int, BeforeValidator(_refuse_switches)]


def within(low: float, high: float) -> Any:
    """An inclusive range."""
    return Field(ge=low, le=high)
