// Turn a frame's statistics into the control of the next refresh. One vertex, whose result fills the block.
#define DECIDING
#include "common/ratio.glsl"
#include "stages/count/totals.glsl"

#include "stages/boost.glsl"
#include "stages/dimming.glsl"
#include "stages/fixed_point.glsl"
#include "stages/gain.glsl"
#include "stages/match.glsl"
#include "stages/motion_gate.glsl"
#include "stages/scene_cut.glsl"

out vec4 result[4];

void main() {
    Control next = control;
    next.gain = next.level = 1.0;  // unless a stage decides otherwise
    next.dimming = vec4(1.0);
    decide_scene_cut(next);
#if MOTION_GATE
    decide_motion(next);
#endif
#if GAIN && FIXED_POINT
    decide_whole_gain(next);
#elif GAIN
    decide_gain(next);
#endif
#if MATCH
    decide_match(next);
#endif
#if BOOST
    decide_boost(next);
#endif
#if DIMMING
    decide_dimming(next);
#endif
    result[0] = next.dimming;
    result[1] = vec4(next.gain, next.level, next.clip_bin, next.scene_cut);
    result[2] = vec4(next.drift, next.drift_age);
    result[3] = vec4(next.moving, next.in_doubt, next.zone_mean, 0.0);
}
