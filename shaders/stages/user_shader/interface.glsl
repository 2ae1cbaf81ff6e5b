// What the user's code sees, and then that code. Each of its names has the prefix U0: see gl/namespace.py.

#define U0PARAMETER_UNIFORM  // libretro's sign that parameters are uniforms

struct U0Pixel {
    vec3 U0linear;
    float U0gain;
    vec3 U0alpha;
    ivec2 U0position;
    int U0refresh;
};

vec3 U0neighbor(U0Pixel p, int dx, int dy);

#snippet
