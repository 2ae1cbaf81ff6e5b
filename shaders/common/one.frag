// What a point adds to its texel.

layout(location = 0) out vec4 one;

void main() {
    one = vec4(1.0);
}
