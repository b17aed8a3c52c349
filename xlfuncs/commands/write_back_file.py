"""Where the copy of the export goes, and writing it without harm to any other file."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from ..errors import XlfuncsError
from ..files import atomic_output
from ..options import Options
from .output import require_not_an_input
from .sources import Sources


class Destination(NamedTuple):
    """The file that write_back names."""

    path: Path
    # Settings may come from anyone, so a name in them may replace nothing but an earlier copy that is untouched.
    is_from_settings: bool

    @property
    def receipt(self) -> Path:
        """The copy can carry no mark of ours, so its checksum is kept in this small file beside it."""
        return self.path.with_name(f".{self.path.name}.xlfuncs")


def destination_of(sources: Sources, flags: Options, options: Options, report: Path | None) -> Destination | None:
    """None if no copy is asked for. `flags` is what the command said, and `options` adds what the settings said."""
    if flags.write_back:
        found = Destination(Path(flags.write_back), is_from_settings=False)
    elif options.write_back:
        found = Destination(sources.beside(options.write_back, "write_back"), is_from_settings=True)
    elif flags.write_back is not None:
        raise XlfuncsError(f"{options.how_to_give('write_back')} needs the name of the file to write.")
    elif flags.changes_only:
        raise XlfuncsError(
            f"{options.how_to_give('changes_only')} chooses the rows of a copy. Give "
            f"{options.how_to_give('write_back')} too, with the name of the file to write."
        )
    else:
        return None
    require_not_an_input(found.path, [sources.first, *sources.paths, *sources.opened])
    if report and _are_one_file(found.path, report):
        raise XlfuncsError(
            f"Cannot write {found.path}: the plan itself goes there. Give {options.how_to_give('write_back')} "
            "another name."
        )
    return found


@contextmanager
def written_afterwards(destination: Destination, content: bytes) -> Iterator[None]:
    """The copy is on disk before the block runs, and takes its name only if the block ends well.

    So a report never tells of a copy whose folder is missing, and no copy is left by a report that failed.
    """
    if destination.is_from_settings:
        _require_no_other_work(destination, content)
    with atomic_output(destination.path) as stream:
        stream.write(content)
        stream.flush()
        yield
    if destination.is_from_settings and not destination.receipt.is_symlink():
        # Without a receipt the next run asks for another name, which is no reason to fail this one.
        with suppress(XlfuncsError), atomic_output(destination.receipt) as stream:
            stream.write(_checksum(content))


def _require_no_other_work(destination: Destination, content: bytes) -> None:
    path, receipt = destination.path, destination.receipt
    if not os.path.lexists(path):
        return
    # A file that cannot be read, as when Excel has locked it, is not known to be ours.
    with suppress(OSError):
        if path.is_file() and not path.is_symlink():
            there = path.read_bytes()
            if there == content or (receipt.is_file() and receipt.read_bytes() == _checksum(there)):
                return
    raise XlfuncsError(
        f"Cannot write {path}: the setting write_back names it, but it holds other work, or is a copy that has been "
        "edited since. Choose another name, or delete that file."
    )


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


def _are_one_file(one: Path, other: Path) -> bool:
    """Neither need exist yet. Windows and macOS do not tell names apart by their case."""
    if os.path.exists(one) and os.path.exists(other):
        return one.samefile(other)
    return os.path.realpath(one).casefold() == os.path.realpath(other).casefold()
