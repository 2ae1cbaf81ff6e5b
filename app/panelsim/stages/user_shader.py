"""The user's own conversion to R, G, B and W."""

from panelsim.settings.sections.controller import USER_SHADER
from panelsim.stages.stage import Stage


class UserShader(Stage):
    needs = USER_SHADER
