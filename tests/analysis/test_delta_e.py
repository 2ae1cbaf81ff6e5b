"""The shaders of the two colour differences, on their own."""

import numpy as np

from panelsim.gl.gpu import headless_gpu
from panelsim.gl.shaders import shader_sources
from reference.hdr import delta_e_itp
from reference.optics import colour, to_xyz

# G. Sharma, W. Wu and E. N. Dalal, "The CIEDE2000 color-difference formula" (2005), table I.
SHARMA = np.array(
    [
        (50, 2.6772, -79.7751, 50, 0, -82.7485, 2.0425),
        (50, 3.1571, -77.2803, 50, 0, -82.7485, 2.8615),
        (50, 2.8361, -74.0200, 50, 0, -82.7485, 3.4412),
        (50, -1.3802, -84.2814, 50, 0, -82.7485, 1.0000),
        (50, -1.1848, -84.8006, 50, 0, -82.7485, 1.0000),
        (50, -0.9009, -85.5211, 50, 0, -82.7485, 1.0000),
        (50, 0, 0, 50, -1, 2, 2.3669),
        (50, -1, 2, 50, 0, 0, 2.3669),
        (50, 2.49, -0.001, 50, -2.49, 0.0009, 7.1792),
        (50, 2.49, -0.001, 50, -2.49, 0.0010, 7.1792),
        (50, 2.49, -0.001, 50, -2.49, 0.0011, 7.2195),
        (50, 2.49, -0.001, 50, -2.49, 0.0012, 7.2195),
        (50, -0.001, 2.49, 50, 0.0009, -2.49, 4.8045),
        (50, -0.001, 2.49, 50, 0.0010, -2.49, 4.8045),
        (50, -0.001, 2.49, 50, 0.0011, -2.49, 4.7461),
        (50, 2.5, 0, 50, 0, -2.5, 4.3065),
        (50, 2.5, 0, 73, 25, -18, 27.1492),
        (50, 2.5, 0, 61, -5, 29, 22.8977),
        (50, 2.5, 0, 56, -27, -3, 31.9030),
        (50, 2.5, 0, 58, 24, 15, 19.4535),
        (50, 2.5, 0, 50, 3.1736, 0.5854, 1.0000),
        (50, 2.5, 0, 50, 3.2972, 0, 1.0000),
        (50, 2.5, 0, 50, 1.8634, 0.5757, 1.0000),
        (50, 2.5, 0, 50, 3.2592, 0.3350, 1.0000),
        (60.2574, -34.0099, 36.2677, 60.4626, -34.1751, 39.4387, 1.2644),
        (63.0109, -31.0961, -5.8663, 62.8187, -29.7946, -4.0864, 1.2630),
        (61.2901, 3.7196, -5.3901, 61.4292, 2.2480, -4.9620, 1.8731),
        (35.0831, -44.1164, 3.7933, 35.0232, -40.0716, 1.5901, 1.8645),
        (22.7233, 20.0904, -46.6940, 23.0331, 14.9730, -42.5619, 2.0373),
        (36.4612, 47.8580, 18.3852, 36.2715, 50.5065, 21.2231, 1.4146),
        (90.8027, -2.0831, 1.4410, 91.1528, -1.6435, 0.0447, 1.4441),
        (90.9257, -0.5406, -0.9208, 88.6381, -0.8985, -0.7239, 1.5381),
        (6.7747, -0.2908, -2.4247, 5.8714, -0.0985, -2.2286, 0.6377),
        (2.0776, 0.0795, -1.1350, 0.9033, -0.0636, -0.5514, 0.9082),
    ]
)
OF_LIGHTS = "delta_e_2000(to_lab(a), to_lab(b))"


def on_gpu(expression, a, b, file="observer/delta_e.glsl"):
    gpu = headless_gpu()
    gpu.activate()
    library = shader_sources(file, {})["fragment"]
    main = f"in vec3 a, b; out float y; void main() {{ y = {expression}; }}"
    shader = gpu.context.program(library + main, varyings=["y"])
    pairs, results = (
        gpu.context.buffer(np.hstack([a, b]).astype("f4")),
        gpu.context.buffer(reserve=4 * len(a)),
    )
    gpu.context.simple_framebuffer((1, 1)).use()
    gpu.context.vertex_array(shader, pairs, "a", "b").transform(results)
    return np.frombuffer(results.read(), "f4")


def test_the_published_pairs_in_both_orders():
    first, second, published = SHARMA[:, :3], SHARMA[:, 3:6], SHARMA[:, 6]
    np.testing.assert_allclose(on_gpu("delta_e_2000(a, b)", first, second), published, rtol=0, atol=1e-4)
    np.testing.assert_allclose(on_gpu("delta_e_2000(a, b)", second, first), published, rtol=0, atol=1e-4)


def test_light_within_and_beyond_srgb_against_colour_science():
    random = np.random.default_rng(0)
    first = random.uniform(-0.1, 1.5, (20000, 3)) * random.uniform(0, 1, (20000, 1)) ** 3
    second = np.vstack([first[:10000] * random.uniform(0.97, 1.03, (10000, 3)), first[:10000]])
    labs = (colour.XYZ_to_Lab(light @ to_xyz("srgb").T) for light in (first, second))
    expected = colour.delta_E(*labs, method="CIE 2000")
    np.testing.assert_allclose(on_gpu(OF_LIGHTS, first, second), expected, rtol=1e-4, atol=1e-3)


def test_equal_colours_differ_by_exactly_nothing():
    light = np.array([(0, 0, 0), (1, 1, 1), (0.2, 0.2, 0.2), (0, 0, 1), (-0.2, 1, 0.5), (30, 30, 0)])
    assert on_gpu(OF_LIGHTS, light, light).tolist() == [0] * len(light)


def test_itp_against_colour_science():
    random = np.random.default_rng(0)
    first = random.uniform(0, 1, (5000, 3)) * 10 ** random.uniform(-3, 4, (5000, 1))
    second = np.vstack([first[:2500] * random.uniform(0.9, 1, (2500, 3)), first[:2500]])
    first[0], second[0], first[1] = 100, 101, 0
    found = on_gpu("delta_e_itp(a, b)", first, second, "analysis/delta_e_itp.glsl")
    np.testing.assert_allclose(delta_e_itp(first[0], second[0]), 0.7193, atol=5e-5)
    np.testing.assert_allclose(found, delta_e_itp(first, second), rtol=1e-4, atol=0.06)  # PQ in float32
    np.testing.assert_allclose(found[0], 0.7193, atol=0.01)
