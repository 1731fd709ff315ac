"""A command's `--help`. Typer's own shows Python's types, in a way that each release changes."""

from pathlib import Path
from typing import Any, get_args, get_type_hints

from typer.core import TyperCommand

_BY_TYPE = {int: "N", float: "NUMBER", Path: "PATH"}


class Command(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        shown = [each for each in self.params if each.required or _is_argument(each)]
        names = [self._name(each) if each.required else f"[{self._name(each)}]" for each in shown]
        return [*names, "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        shown = [each for each in self.get_params(ctx) if not getattr(each, "hidden", False)]
        for title, is_argument in (("Arguments", True), ("Options", False)):
            if chosen := [each for each in shown if _is_argument(each) == is_argument]:
                with formatter.section(title):
                    formatter.write_dl([(self._name(each), _text(each)) for each in chosen], 26)

    def _name(self, parameter: Any) -> str:
        if _is_argument(parameter):
            return parameter.metavar or parameter.name.upper()
        flags = ", ".join(sorted([*parameter.opts, *parameter.secondary_opts], key=len))
        if parameter.is_flag:
            return flags
        hint = get_type_hints(self.callback)[parameter.name]
        return f"{flags} {parameter.metavar or _BY_TYPE.get((*get_args(hint), hint)[0], 'TEXT')}"


def _is_argument(parameter: Any) -> bool:
    return parameter.param_type_name == "argument"


def _text(parameter: Any) -> str:
    default = parameter.default
    if isinstance(parameter.show_default, str):
        default = parameter.show_default
    elif isinstance(default, bool) or not isinstance(default, str | int | float):
        return parameter.help or ""
    return f"{parameter.help or ''} Default: {default:{'g' * isinstance(default, float)}}.".strip()
