// The PQ curve of ITU-R BT.2100.

const float PQ_PEAK_NITS = 10000.0;
const float PQ_M1 = 2610.0 / 16384.0, PQ_M2 = 2523.0 / 32.0;
const float PQ_C1 = 3424.0 / 4096.0, PQ_C2 = 2413.0 / 128.0, PQ_C3 = 2392.0 / 128.0;

vec3 nits_to_pq(vec3 nits) {
    vec3 power = pow(max(nits, 0.0) / PQ_PEAK_NITS, vec3(PQ_M1));
    return pow((PQ_C1 + PQ_C2 * power) / (1.0 + PQ_C3 * power), vec3(PQ_M2));
}

// (nits / PQ_PEAK_NITS)^(1 / gamma)
vec3 pq_to_level(vec3 signal, float gamma) {
    vec3 power = pow(signal, vec3(1.0 / PQ_M2));
    return pow(max(power - PQ_C1, 0.0) / (PQ_C2 - PQ_C3 * power), vec3(1.0 / (gamma * PQ_M1)));
}
