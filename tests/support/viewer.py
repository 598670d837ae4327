"""An independent viewer, from daltonlens and scikit-image, and the figures that it can judge."""

import itertools

import numpy as np
from daltonlens import convert, simulate
from skimage.color import deltaE_ciede2000, rgb2lab

SIMULATORS = {
    "machado": simulate.Simulator_Machado2009(),
    "brettel": simulate.Simulator_Brettel1997(),
    "vienot": simulate.Simulator_Vienot1999(),
}


def lab(codes):
    return rgb2lab(np.asarray(codes, float)[..., :3] / 255)


def delta_e(first, second):
    return np.linalg.norm(lab(first) - lab(second), axis=-1)


def gaps(looks):
    """The CIEDE2000 between every two of some Lab colors."""
    one, other = np.triu_indices(len(looks), 1)
    return deltaE_ciede2000(np.asarray(looks)[one], np.asarray(looks)[other])


def delta_e00(first, second):
    return deltaE_ciede2000(*np.broadcast_arrays(lab(first), lab(second)))


def seen(codes, type="deutan", severity=1.0, model=None):
    """Unrounded codes. daltonlens's public call truncates, and is only right at multiples of 0.1."""
    simulator = SIMULATORS[model or ("brettel" if type == "tritan" else "machado")]
    codes = np.asarray(codes, float)[..., :3]
    linear = convert.linearRGB_from_sRGB(codes.reshape(1, -1, 3) / 255)
    result = simulator._simulate_cvd_linear_rgb(linear, simulate.Deficiency[type.upper()], severity)
    return 255 * convert.sRGB_from_linearRGB(np.clip(result, 0, 1)).reshape(codes.shape)


def judge(original, recolored, *viewer):
    """Contrast lost before and after, contrast invented, and shift, all in dE."""
    random, (height, width) = np.random.default_rng(7), original.shape[:2]
    y, x = random.integers((height, width), size=(2, 20_000, 2)).transpose(2, 0, 1)
    step = random.normal(0, 0.03 * min(height, width), (2, 10_000)).astype(int)
    y[1, ::2], x[1, ::2] = np.clip(y[0, ::2] + step[0], 0, height - 1), np.clip(x[0, ::2] + step[1], 0, width - 1)
    old, before, after = original[y, x], seen(original[y, x], *viewer), seen(recolored[y, x], *viewer)
    normal, had, has = (delta_e(*ends) for ends in (old, before, after))
    lost = [np.maximum(np.minimum(normal, 30) - apart, 0).mean() for apart in (had, has)]
    return np.array([*lost, np.maximum(has - np.maximum(normal, had) - 2, 0).mean(), delta_e(before, after).mean()])


def legibility(recolored, figure, ground, *viewer):
    """The distance between figure and ground, over their own spread."""
    one, other = (lab(seen(recolored[mask], *viewer)) for mask in (figure, ground))
    return np.linalg.norm(one.mean(0) - other.mean(0)) / np.sqrt((one.var(0).sum() + other.var(0).sum()) / 2)


def closest(colors, *viewer):
    return min(delta_e(*pair) for pair in itertools.combinations(seen(colors, *viewer), 2))


def worst(first, second):
    """The largest difference in any channel."""
    return np.abs(np.asarray(first, float) - np.asarray(second, float)).max()
