// One triangle that covers the viewport. If the fragment shader names a #vertex file, that comes first, and
// defines PER_DRAW as the function that sets the flat inputs.

void main() {
    gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
#ifdef PER_DRAW
    PER_DRAW();
#endif
}
