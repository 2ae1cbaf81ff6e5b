// The least that any pass does. The benchmark's unit.

uniform sampler2D original;

layout(location = 0) out vec4 copy;

void main() {
    copy = texelFetch(original, ivec2(gl_FragCoord.xy), 0);
}
