"""What the command writes to standard error arrives as warnings."""

import warnings
from collections.abc import Iterable


class QgimliWarning(UserWarning):
    """The result is probably not what was wanted."""


class Note(QgimliWarning):
    """Good to know about a result."""


def tell(remarks: Iterable[tuple[bool, str]], *, depth: int = 1) -> None:
    """`depth` counts our own calls between the user's line and this one."""
    for is_warning, text in remarks:
        warnings.warn(text, QgimliWarning if is_warning else Note, stacklevel=depth + 2)
