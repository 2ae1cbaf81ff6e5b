// The colour difference of ITU-R BT.2124, between lights in nits of linear sRGB.
#include "common/pq.glsl"

const mat3 SRGB_TO_BT2020 = mat3(
    0.6274039, 0.0690973, 0.0163914,
    0.3292830, 0.9195404, 0.0880133,
    0.0433131, 0.0113623, 0.8955953);
const mat3 BT2020_TO_LMS = mat3(1688.0, 683.0, 99.0, 2146.0, 2951.0, 309.0, 262.0, 462.0, 3688.0) / 4096.0;
// ICtCp with half its Ct.
const mat3 LMS_TO_ITP = mat3(2048.0, 3305.0, 17933.0, 2048.0, -6806.5, -17390.0, 0.0, 3501.5, -543.0) / 4096.0;

vec3 coded_cones(vec3 nits) {
    return nits_to_pq(BT2020_TO_LMS * SRGB_TO_BT2020 * nits);
}

float delta_e_itp(vec3 first, vec3 second) {
    return 720.0 * length(LMS_TO_ITP * (coded_cones(first) - coded_cones(second)));
}
