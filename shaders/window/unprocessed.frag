// A frame as a plain video player would show it: what the benchmark compares the window with.

uniform sampler2D frame;
uniform vec4 viewport;  // left, bottom, width and height

layout(location = 0) out vec4 screen;

void main() {
    vec2 place = (gl_FragCoord.xy - viewport.xy) / viewport.zw;
    screen = texture(frame, vec2(place.x, 1.0 - place.y));
}
