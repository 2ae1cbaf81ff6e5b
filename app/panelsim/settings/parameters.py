"""`parameters.NAME`: the settings that a panel's own shader declares."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import cast

from panelsim.errors import PanelsimError, log, suggest
from panelsim.settings.schema import Panel
from panelsim.settings.shader_file import Parameter

PREFIX = "parameters."


def is_parameter(key: object) -> bool:
    return isinstance(key, str) and key.startswith(PREFIX)


def declared_parameters(panel: Panel) -> dict[str, Parameter]:
    """By key, in the order of the shader."""
    return {PREFIX + each.name: each for each in (panel.shader.parameters if panel.shader else ())}


def without_parameters(values: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in values.items() if not is_parameter(key)}


def parameters_for(panel: Panel, values: Mapping[str, object], optional: Container[str]) -> dict[str, object]:
    """The parameters among the values, but for the optional ones that the panel does not have."""
    declared = declared_parameters(panel)
    return {
        key: values[key] for key in filter(is_parameter, values) if key in declared or key not in optional
    }


def inherited_value(parameter: Parameter, panel: Panel) -> float:
    """What the panel gives it: the value that is set under its name, if that fits, or else its default."""
    value = dict(panel.parameters).get(parameter.name, parameter.default)
    return value if parameter.takes(value) else parameter.default


def with_parameters(panel: Panel, values: Mapping[str, object]) -> Panel:
    """Also drops what is left over from another shader."""
    refuse_unknown_parameters(values, [panel])
    chosen = {}
    for key, parameter in declared_parameters(panel).items():
        value = values.get(key, dict(panel.parameters).get(parameter.name, parameter.default))
        if not parameter.takes(value):
            span = f"{parameter.low:g} to {parameter.high:g}"
            problem = f"{key} cannot be {value!r:.80}: it takes a number from {span}"
            if key in values:
                raise PanelsimError(problem)
            log.warning("%s, so it is back at %g", problem, parameter.default)
        elif value != parameter.default:
            chosen[parameter.name] = float(cast(float, value))
    return panel.model_copy(update={"parameters": tuple(sorted(chosen.items()))})


def refuse_unknown_parameters(keys: Iterable[str], panels: Sequence[Panel]) -> None:
    """Those that none of the panels has."""
    known = list(dict.fromkeys(key for panel in panels for key in declared_parameters(panel)))
    shaders = " or ".join(dict.fromkeys(panel.shader.path.name for panel in panels if panel.shader))
    for key in keys:
        if key in known:
            continue
        if not shaders:
            names = " or ".join(dict.fromkeys(panel.name for panel in panels))
            raise PanelsimError(f"{key} needs a shader, and there is none on {names}; set controller.shader")
        name, names_known = key.removeprefix(PREFIX), [each.removeprefix(PREFIX) for each in known]
        hint = suggest(name, names_known) if known else "declare it with #pragma parameter"
        raise PanelsimError(f"there is no parameter {name!r} in {shaders}; {hint}")
