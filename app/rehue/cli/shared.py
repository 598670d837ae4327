"""The flags that commands share, made from the settings' declarations."""

import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rehue.cli.output import say
from rehue.errors import UsageError
from rehue.settings import DECLARATIONS, Choice, Settings, Swaps, Switch, key_of, parse

if TYPE_CHECKING:
    from rehue.desktop.places import Place

Command = Callable[..., None]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace the output if it exists.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")]
RegionFlag = Annotated[str | None, typer.Option("--region", metavar="WxH+X+Y", help="A part of the screen.")]
MonitorFlag = Annotated[
    str | None,
    typer.Option("--monitor", metavar="N|all", help="A whole monitor, where 1 is the primary, or all of them."),
]
Debug = Annotated[bool, typer.Option("--debug", help="Show a traceback on failure.")]


def screen_part(region: str | None, monitor: str | None) -> "Place | None":
    from rehue.desktop.places import ALL
    from rehue.regions import Region

    if region is not None and monitor is not None:
        raise UsageError("Give --region or --monitor, not both.")
    if monitor is None:
        return None if region is None else Region.parse(region)
    try:
        return ALL if monitor.strip().lower() == ALL else int(monitor)
    except ValueError:
        raise UsageError(f"--monitor takes a number or all, not {monitor!r}. `rehue doctor` lists them.") from None


def _flag_for(name: str) -> inspect.Parameter:
    declaration, flag = DECLARATIONS[name], f"--{key_of(name)}"
    kind = declaration.kind
    annotation: Any
    if isinstance(kind, Switch):
        annotation = Annotated[bool | None, typer.Option(f"{flag}/--no-{key_of(name)}", help=declaration.help)]
    elif isinstance(kind, Swaps):
        help = f"{declaration.help} Repeat it for more; --swap none leaves out the saved ones."
        annotation = Annotated[list[str] | None, typer.Option("--swap", metavar="FROM=TO", help=help)]
    else:
        choices = f" {kind.allowed.capitalize()}." if isinstance(kind, Choice) else ""
        help = f"{declaration.help}{choices} Default: {getattr(Settings, name)}."
        annotation = Annotated[str | None, typer.Option(flag, metavar="NAME" if choices else "0..1", help=help)]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def _parameters_for(command: Command, setting_names: list[str]) -> list[inspect.Parameter]:
    """Typer reads a command's flags from its signature."""
    keyword, own = inspect.Parameter.KEYWORD_ONLY, inspect.signature(command).parameters.values()
    return [
        inspect.Parameter("context", keyword, annotation=typer.Context),
        *(each.replace(kind=keyword) for each in own if each.name not in ("settings", "flags")),
        *map(_flag_for, setting_names),
        inspect.Parameter("debug", keyword, default=False, annotation=Debug),
    ]


def with_settings(*, without: tuple[str, ...] = (), when_no_command: bool = False) -> Callable[[Command], Command]:
    """Replace a command's `settings` parameter with flags, which beat the settings file.

    A `flags` parameter is given the values of those alone.
    """
    names = [name for name in DECLARATIONS if name not in without]

    def decorate(command: Command) -> Command:
        def run(context: typer.Context, debug: bool, **arguments: Any) -> None:
            # Flags before the command's name are kept in `meta`, and count too.
            flags = context.meta.setdefault("rehue.flags", {})
            for name in names:
                if (value := arguments.pop(name)) not in (None, []):
                    flags[name] = parse(name, [*flags.get(name, ()), *value] if isinstance(value, list) else value)
            if when_no_command and context.invoked_subcommand:
                return
            from rehue import settings_file

            if "flags" in inspect.signature(command).parameters:
                arguments["flags"] = flags
            command(settings=settings_file.load(warn=say).changed(**flags), **arguments)

        parameters = _parameters_for(command, names)
        run.__doc__ = command.__doc__
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        return run

    return decorate
