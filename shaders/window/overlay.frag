// The controls, drawn earlier with premultiplied alpha, to be blended over the pictures.

uniform sampler2D controls;

layout(location = 0) out vec4 screen;

void main() {
    screen = texelFetch(controls, ivec2(gl_FragCoord.xy), 0);
}
