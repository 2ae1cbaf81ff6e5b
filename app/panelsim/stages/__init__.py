"""The stages of a refresh. Each has a file of its name here, in the shaders and in the reference."""

from panelsim.stages.boost import Boost
from panelsim.stages.content import Content
from panelsim.stages.count import Count
from panelsim.stages.crystal import Crystal
from panelsim.stages.decide import Decide
from panelsim.stages.dimming import Dimming
from panelsim.stages.dither import Dither
from panelsim.stages.encode import Encode
from panelsim.stages.fixed_point import FixedPoint
from panelsim.stages.gain import Gain
from panelsim.stages.given_codes import GivenCodes
from panelsim.stages.led_need import LedNeed
from panelsim.stages.letterbox import Letterbox
from panelsim.stages.light import Light
from panelsim.stages.match import Match
from panelsim.stages.motion_gate import MotionGate
from panelsim.stages.overdrive import Overdrive
from panelsim.stages.rgbw import Rgbw
from panelsim.stages.scene_cut import SceneCut
from panelsim.stages.sequence import Sequence
from panelsim.stages.solve import Solve
from panelsim.stages.stage import Stage
from panelsim.stages.timing import Timing
from panelsim.stages.user_shader import UserShader
from panelsim.stages.zones import Zones

STAGES: tuple[type[Stage], ...] = (
    # The controller, as a pixel meets it in refresh.glsl.
    Content,
    Boost,
    Gain,
    Rgbw,
    UserShader,
    Sequence,
    Solve,
    Encode,
    FixedPoint,  # all of the above, in integers
    Dither,
    Overdrive,
    GivenCodes,  # in place of all of the above
    # The panel.
    Crystal,
    Timing,
    Light,
    # The frame's statistics, which steer the next refresh.
    Letterbox,
    Count,
    SceneCut,
    MotionGate,
    Match,
    Dimming,
    Decide,
    LedNeed,  # after Decide, whose gain and scene cut it needs
    Zones,  # after Decide, whose scene cut it needs
)
