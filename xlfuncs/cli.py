"""The xlfuncs command. Each command imports what it needs when it runs, so --help is quick."""

import argparse
import contextlib
import gc
import io
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import __version__
from .books import TEMPLATES
from .errors import XlfuncsError
from .options import SETTINGS, Form, Options, Topic
from .remedies import flag_of

if TYPE_CHECKING:
    from .commands.sources import Sources

_NOTHING_WRITTEN = 2
_PLANNER_EXITS = "Exits 0 if every item is planned, 1 if some have problems, and 2 if nothing was written."
_INSPECT_EXITS = "Exits 0 even if questions are open, and 2 if nothing can be read."
_INSPECT_OUTPUT = (
    "save the reading for --settings: .xlsx, with drop-downs; .csv; or - to print CSV (default: save none)"
)
# The commands that work on a list. Each is the `run` of the module of that name in commands/.
_LIST_COMMANDS = (
    ("report", "plan the lots of an item list", _PLANNER_EXITS),
    ("schedule", "say what to make in each period, for demand that changes", _PLANNER_EXITS),
    ("inspect", "show how each column of a list would be read; -o saves that as settings", _INSPECT_EXITS),
)


def as_a_program() -> int:
    """`main`, in a process that ends with it.

    Python searches for garbage often while it imports, and once more on leaving. For a short list that is a tenth of
    the time, and finds nothing, so the searches are made rare and the last is skipped.
    """
    gc.set_threshold(200_000)
    exit_code = main()
    gc.freeze()
    return exit_code


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit code. What goes wrong is said in a sentence, never in a traceback."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name outside the console's code page is no crash
    arguments = _parse(list(sys.argv[1:] if argv is None else argv))
    try:
        return int(arguments.run(arguments))
    except XlfuncsError as error:
        _say(f"xlfuncs: {error}")
    except OSError as error:
        _say(f"xlfuncs: {error}. Check the name, and that you may use that file and folder.")
    except MemoryError:
        _say("xlfuncs: there is not enough memory. Close other programs, or split the list.")
    except KeyboardInterrupt:
        _say("xlfuncs: stopped. No file was left half written.")
    return _NOTHING_WRITTEN


def _parse(words: list[str]) -> argparse.Namespace:
    parser = _parser()
    arguments, left = parser.parse_known_args(words, argparse.Namespace(words=words))
    # argparse takes no more files once a flag has come between them.
    if left and (not hasattr(arguments, "more") or any(word.startswith("-") for word in left)):
        parser.error(f"unrecognized arguments: {' '.join(left)}")
    if left:
        arguments.more += map(Path, left)
    return arguments


def _say(message: str) -> None:
    print(message, file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    """Each command sets `run`, the function that carries it out and returns the exit code."""
    parser = argparse.ArgumentParser(
        prog="xlfuncs", description="How much to make at a time, and what the choice is worth."
    )
    parser.add_argument("--version", action="version", version=f"xlfuncs {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, purpose, exits in _LIST_COMMANDS:
        command = commands.add_parser(
            name,
            help=purpose,
            usage=f"xlfuncs {name} LIST [MORE ...] [options]",
            epilog=f"{exits} A sheet named Settings in the list's workbook can say whatever a flag can.",
        )
        _declare_list_command(command, name)
    _declare_template(commands.add_parser("template", help="write a ready-made workbook"))
    _declare_addin(commands.add_parser("addin", help="build, install, remove or check the Excel add-in"))
    return parser


def _declare_list_command(command: argparse.ArgumentParser, name: str) -> None:
    command.add_argument("list", type=Path, metavar="LIST", help="an xlsx, xlsm, xls, xlsb, ods, CSV or text file")
    command.add_argument(
        "more", type=Path, nargs="*", metavar="MORE", help="further files, joined to the first by item code"
    )
    _add_settings(command, name)
    command.set_defaults(run=_work_on_list, command=name)


def _declare_template(command: argparse.ArgumentParser) -> None:
    command.usage = f"xlfuncs template {{{','.join(TEMPLATES)}}} [options]"
    command.add_argument("kind", choices=TEMPLATES)
    command.add_argument("-o", "--output", type=Path, metavar="FILE", help="the .xlsx to write (default: KIND.xlsx)")
    command.add_argument(
        "--standalone", action="store_true", help="build the functions in, so that no add-in is needed"
    )
    command.add_argument(
        "--from", dest="lists", type=Path, action="append", default=[], metavar="LIST",
        help="for what-if: fill in an item of this list; repeat it to join files",
    )  # fmt: skip
    command.add_argument("--item", metavar="CODE", help="the item to take from the list")
    _add_settings(command, "template")
    command.set_defaults(run=_template)


def _declare_addin(command: argparse.ArgumentParser) -> None:
    actions = command.add_subparsers(required=True, metavar="ACTION")
    build = actions.add_parser("build", help="write xlfuncs.xlam, on any system")
    build.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="the .xlam to write")
    build.set_defaults(run=_build)
    actions.add_parser("install", help="install or upgrade the add-in for this user").set_defaults(run=_install)
    actions.add_parser("uninstall", help="remove what install made").set_defaults(run=_uninstall)
    doctor = actions.add_parser("doctor", help="check the installation, and give the fix for each failure")
    doctor.add_argument("--pause", action="store_true", help="keep the window open until Enter is pressed")
    doctor.set_defaults(run=_doctor)


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f'"{text}" needs a field, an = sign and a value')
    return name, value


def _add_settings(parser: argparse.ArgumentParser, command: str) -> None:
    """Adds the command's flags, in one group for each topic."""
    groups = {topic: parser.add_argument_group(topic.value) for topic in Topic}
    for name, setting in SETTINGS.items():
        if command not in setting.commands:
            continue
        flags = ["-o", flag_of(name)] if name == "output" else [flag_of(name)]
        purpose = _INSPECT_OUTPUT if (command, name) == ("inspect", "output") else setting.help
        # argparse reads a percent sign in a help text as a placeholder.
        shared: dict[str, Any] = {"dest": f"said_{name}", "help": purpose.replace("%", "%%")}
        group = groups[setting.topic]
        if setting.form is Form.SWITCH:
            group.add_argument(*flags, action=argparse.BooleanOptionalAction, **shared)
        else:
            kind = _pair if setting.form is Form.PAIRS else str
            group.add_argument(*flags, type=kind, action="append", metavar=setting.example, **shared)


def _flags(arguments: argparse.Namespace) -> Options:
    """The settings that the command line gives, each checked as a row of a Settings sheet would be."""
    from .lists.settings import give, give_pair

    options = Options()
    for name, setting in SETTINGS.items():
        said = getattr(arguments, f"said_{name}", None)
        if said is None:
            continue
        if setting.form is Form.SWITCH:
            give(options, name, said)
        elif setting.form is Form.PAIRS:
            for field, value in said:
                give_pair(options, name, field, value)
        else:
            for value in said:
                give(options, name, value)
    return options


@contextlib.contextmanager
def _reading(paths: list[Path], arguments: argparse.Namespace) -> Iterator[tuple["Sources", Options]]:
    """The files and the flags, for a block in which a list's fault is reworded for the command line."""
    from .commands.sources import Sources, refusal
    from .lists.files.sheets import ListError

    flags = _flags(arguments)
    try:
        yield Sources(paths), flags
    except ListError as error:
        raise refusal(error, paths[0], arguments.words) from error


def _work_on_list(arguments: argparse.Namespace) -> int:
    if arguments.command == "report":
        from .commands.report import run
    elif arguments.command == "schedule":
        from .commands.schedule import run
    else:
        from .commands.inspect import run

    with _reading([arguments.list, *arguments.more], arguments) as (sources, flags):
        outcome = run(sources, flags)
    for line in outcome.lines:
        _say(line)
    return int(outcome.has_problems)


def _template(arguments: argparse.Namespace) -> int:
    from .books.templates import write_template

    path = arguments.output or Path(f"{arguments.kind.replace('-', '_')}.xlsx")
    if not arguments.lists and arguments.item is None:
        backup = write_template(arguments.kind, path, arguments.standalone)
    elif arguments.kind != "what-if" or not arguments.lists or arguments.item is None:
        raise XlfuncsError("--from and --item go together, as in: xlfuncs template what-if --from LIST --item CODE")
    else:
        from .commands import output, what_if

        with _reading(arguments.lists, arguments) as (sources, flags):
            items = sources.read(flags)
            output.require_not_an_input(path, sources.opened)
            backup = what_if.write(items, what_if.item_named(items, arguments.item), path, arguments.standalone)
    if backup:
        _say(f"Kept your earlier {path.name} as {backup.name}.")
    _say(f"Wrote {path}")
    if arguments.kind == "items":
        _say("Type your own items over the examples, and then plan them with: xlfuncs report FILE")
    return 0


def _build(arguments: argparse.Namespace) -> int:
    from .addin.xlam import write_addin

    write_addin(arguments.output)
    _say(f"Wrote {arguments.output}")
    return 0


def _install(_: argparse.Namespace) -> int:
    from .addin.install import install

    install(_say)
    return 0


def _uninstall(_: argparse.Namespace) -> int:
    from .addin.install import uninstall

    uninstall(_say)
    return 0


def _doctor(arguments: argparse.Namespace) -> int:
    from .addin.doctor import examine

    healthy = examine(print)
    if arguments.pause:
        with contextlib.suppress(EOFError):
            input("Press Enter to close this window.")
    return 0 if healthy else 1
