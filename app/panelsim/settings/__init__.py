"""A panel's settings: declared once in `schema`, and loaded, saved and listed from that."""

from panelsim.settings.catalog import SETTINGS, Setting
from panelsim.settings.loading import load_panel, load_panels, preset_names, with_settings
from panelsim.settings.saving import changed_settings, to_toml, toml_value
from panelsim.settings.schema import Panel

__all__ = [
    "SETTINGS",
    "Panel",
    "Setting",
    "changed_settings",
    "load_panel",
    "load_panels",
    "preset_names",
    "to_toml",
    "toml_value",
    "with_settings",
]
