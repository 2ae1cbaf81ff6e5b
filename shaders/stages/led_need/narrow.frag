// The largest needs in each block of texels.

uniform sampler2D led_needs;

layout(location = 0) out vec4 needs;

void main() {
    ivec2 start = BLOCK * ivec2(gl_FragCoord.xy), end = min(start + BLOCK, textureSize(led_needs, 0));
    needs = vec4(0.0);
    for (int y = start.y; y < end.y; y++) {
        for (int x = start.x; x < end.x; x++) needs = max(needs, texelFetch(led_needs, ivec2(x, y), 0));
    }
}
