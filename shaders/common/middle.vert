// A point in the middle of the target.

void main() {
    gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
}
