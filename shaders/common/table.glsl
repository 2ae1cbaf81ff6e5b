// An entry of a table that is not filtered. On a software renderer texelFetch costs nearly twice as much.

vec4 table_entry(sampler2D table, ivec2 place) {
    return textureLod(table, (vec2(place) + 0.5) * (1.0 / vec2(textureSize(table, 0))), 0.0);
}

uvec4 table_entry(usampler2D table, ivec2 place) {
    return textureLod(table, (vec2(place) + 0.5) * (1.0 / vec2(textureSize(table, 0))), 0.0);
}
