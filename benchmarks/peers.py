"""The PyPI packages that Rehue is measured beside. Each takes and returns 8-bit RGB."""

from daltonize import daltonize
from daltonlens import simulate


def daltonize_package(rgb, type="deutan"):
    """As the package's own command does it."""
    linear = daltonize.gamma_correction(rgb.astype("float16"))
    return daltonize.inverse_gamma_correction(daltonize.daltonize(linear, type[0])).clip(0, 255).round().astype("uint8")


def daltonlens_package(rgb):
    return simulate.Simulator_Machado2009().simulate_cvd(rgb, simulate.Deficiency.DEUTAN, 1)
