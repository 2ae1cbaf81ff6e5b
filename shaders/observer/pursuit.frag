// What a pursuit camera photographs.
#include "observer/expose.glsl"
#include "observer/pursuit.glsl"

uniform float shift;  // how far the picture has scrolled: the camera has moved with it

layout(location = 0) out vec4 picture;

void main() {
    picture = to_monitor(expose(pursued_light(gl_FragCoord.xy + vec2(shift, 0.0))));
}
