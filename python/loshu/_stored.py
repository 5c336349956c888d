"""The versioned form in which results are pickled."""

from dataclasses import fields
from typing import Any, ClassVar

from ._errors import InputError

VERSION = 1


class Stored:
    """Pickles as the version, the name of its class, and plain fields."""

    _classes: ClassVar[dict[str, type["Stored"]]] = {}

    def __init_subclass__(cls) -> None:
        if cls.__module__.startswith("loshu."):
            Stored._classes[cls.__name__] = cls

    def _state(self) -> dict[str, Any]:
        record: Any = self
        return {field.name: getattr(self, field.name) for field in fields(record)}

    @classmethod
    def _restored(cls, state: dict[str, Any]) -> "Stored":
        restored = object.__new__(cls)
        vars(restored).update(state)
        return restored

    def __reduce__(self) -> tuple[Any, ...]:
        own = next(c for c in type(self).__mro__ if Stored._classes.get(c.__name__) is c)
        return restore, (VERSION, own.__name__, self._state())


def restore(version: int, name: str, state: dict[str, Any]) -> Stored:
    """Every pickle names this function, so it keeps its name and place."""
    if version != VERSION or name not in Stored._classes:
        raise InputError(
            f"this pickle holds a {name} in format {version}, and this loshu reads format "
            f"{VERSION}; install a later loshu"
        )
    return Stored._classes[name]._restored(state)
