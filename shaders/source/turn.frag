// A picture of 8 bits, turned upright.

uniform sampler2D stored;
uniform mat3x2 to_stored;  // undoes rotation and mirroring

layout(location = 0) out vec4 picture;

void main() {
    picture = texelFetch(stored, ivec2(to_stored * vec3(gl_FragCoord.xy, 1.0)), 0);
}
