// A picture, turned upright.

uniform sampler2D stored;
uniform mat3x2 turn_matrix;  // undoes rotation and mirroring

layout(location = 0) out vec4 picture;

void main() {
    picture = texelFetch(stored, ivec2(turn_matrix * vec3(gl_FragCoord.xy, 1.0)), 0);
}
