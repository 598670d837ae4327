"""Scores for a recoloring, as a simulated viewer sees it. `docs/methods.md` defines each."""

from typing import NamedTuple

import numpy as np

from rehue.color.difference import CONFUSED_DE, DISTINCT_DE, ciede2000
from rehue.color.spaces import Array, distance, lab_from_srgb, srgb8_from_codes, srgb_from_codes
from rehue.color.vision import Viewer

PAIRS = 50_000
CLEAR = 30.0
"""Colors this many dE apart need no more help."""
NEIGHBORHOOD = 0.03
"""The standard deviation of a near pair's offset, as a share of the picture's short side."""
WINDOWS = 2000
RADIUS = 5  # of a window: Fujita's ρ, and close to Machado's 100 neighbors
RMS_SCALE = 160  # Machado 2010, eq. 5.3
MAIN_COLORS, OTHER_COLOR_DE, MIN_PIXELS = 16, 5, 10
HARMED_SHARE = 0.8
"""A confusion is new if the pair keeps less than this share of what the viewer had."""


class Scores(NamedTuple):
    lost_before: float
    lost_after: float
    shift: float
    nl: float
    cpr: float
    v_hat: float
    rms: float
    confused: float
    new_confusions: float

    @property
    def recovered(self) -> float:
        return (self.lost_before - self.lost_after) / max(self.lost_before, 1e-3)

    def reported(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in ("recovered", *self._fields[2:])}


def pooled(scores: list[Scores]) -> Scores:
    """Pictures that lose more contrast weigh more in `recovered`."""
    return Scores(*np.mean(scores, axis=0).tolist())


def score(original: Array, recolored: Array, viewer: Viewer) -> Scores:
    """Both pictures are height by width by 3 or more channels, of any depth."""
    old, new = (srgb_from_codes(each) for each in _pairs(original[..., :3], recolored[..., :3]))
    normal, before, after = lab_from_srgb(old), viewer.seen_lab(old), viewer.seen_lab(new)
    wanted = np.minimum(distance(*normal), CLEAR)
    old, new = (srgb_from_codes(each) for each in _windows(original[..., :3], recolored[..., :3]))
    near_normal, near_before, near_after = lab_from_srgb(old), viewer.seen_lab(old), viewer.seen_lab(new)
    confused, new_confusions = confusions(original[..., :3], recolored[..., :3], viewer)
    return Scores(
        lost_before=float(np.maximum(wanted - distance(*before), 0).mean()),
        lost_after=float(np.maximum(wanted - distance(*after), 0).mean()),
        shift=float(distance(before[0], after[0]).mean()),
        nl=float(distance(before[0, :, 1:], after[0, :, 1:]).mean()),  # Zhu 2021, eq. 22
        cpr=contrast_preservation(old, viewer.seen_srgb(new)),
        v_hat=contrast_improvement(near_normal, near_before, near_after),
        rms=rms_contrast_error(near_normal, near_after),
        confused=confused,
        new_confusions=new_confusions,
    )


def confusions(original: Array, recolored: Array, viewer: Viewer) -> tuple[int, int]:
    """The pairs of the picture's main colors that the viewer confuses in the result, and how many of them are new."""
    places = _main_colors(original)
    old, new = srgb_from_codes(original[places]), srgb_from_codes(recolored[places])
    labs = lab_from_srgb(old), viewer.seen_lab(old), viewer.seen_lab(new)
    normal, before, after = (ciede2000(each[:, None], each) for each in labs)
    confused = np.triu((normal >= DISTINCT_DE) & (after < CONFUSED_DE))
    return int(confused.sum()), int((confused & (after < HARMED_SHARE * before)).sum())


def _main_colors(picture: Array) -> tuple[Array, Array]:
    """A pixel of each of the commonest colors, no two alike. Only pixels like their neighbors count, so no edge."""
    stride = max(1, int(np.sqrt(picture[..., 0].size / 1e6)))
    codes = srgb8_from_codes(picture[::stride]).astype(np.int32) @ np.array([1, 1 << 8, 1 << 16], np.int32)
    rows, columns = np.nonzero((codes[:-1, :-1] == codes[1:, :-1]) & (codes[:-1, :-1] == codes[:-1, 1:]))
    _, first, counts = np.unique(codes[rows, columns], return_index=True, return_counts=True)
    common = first[np.argsort(-counts, kind="stable")[: min(np.sum(counts >= MIN_PIXELS), 16 * MAIN_COLORS)]]
    rows, columns = rows[common] * stride, columns[common]
    lab, chosen = lab_from_srgb(srgb_from_codes(picture[rows, columns])), list[int]()
    for number, alike in enumerate(ciede2000(lab[:, None], lab) < OTHER_COLOR_DE):
        if not alike[chosen].any():
            chosen.append(number)
    return rows[chosen[:MAIN_COLORS]], columns[chosen[:MAIN_COLORS]]


def _pairs(*pictures: Array) -> list[Array]:
    """Half are near neighbors, and half lie anywhere."""
    random, shape = np.random.default_rng(1), np.array(pictures[0].shape[:2])
    first = random.integers(shape, size=(PAIRS, 2))
    offsets = np.rint(random.normal(0, NEIGHBORHOOD * shape.min(), first.shape)).astype(int)
    second = np.clip(first + offsets, 0, shape - 1)
    second[::2] = random.integers(shape, size=(PAIRS // 2, 2))
    y, x = np.stack([first, second]).transpose(2, 0, 1)
    return [picture[y, x] for picture in pictures]


def _windows(*pictures: Array) -> list[Array]:
    """Square neighborhoods, each flattened, so that its center is in the middle."""
    y, x = np.random.default_rng(2).integers(pictures[0].shape[:2], size=(WINDOWS, 2)).T
    down, across = np.mgrid[-RADIUS : RADIUS + 1, -RADIUS : RADIUS + 1].reshape(2, -1)
    height, width = pictures[0].shape[:2]
    rows, columns = np.clip(y[:, None] + down, 0, height - 1), np.clip(x[:, None] + across, 0, width - 1)
    return [picture[rows, columns] for picture in pictures]


def _from_center(windows: Array) -> Array:
    middle = windows.shape[1] // 2
    return np.delete(windows - windows[:, middle, None], middle, axis=1)


def contrast_preservation(reference: Array, test: Array) -> float:
    """CPR: Zhu 2021, eq. 23, with the factor 2 that the printed equation lacks."""
    epsilon = 0.03**2  # SSIM's, from which the measure is taken
    reference, test = (each - each.mean(axis=1, keepdims=True) for each in (reference, test))
    covariance, variances = (reference * test).mean(axis=1), (reference**2 + test**2).mean(axis=1)
    return float(((2 * covariance + epsilon) / (variances + epsilon)).mean())


def contrast_improvement(normal: Array, before: Array, after: Array) -> float:
    """V̂: Fujita 2024, eq. 34 to 41. It is 1 if no pair is confused."""
    tau, lambda_e, lambda_l = 0.4, 0.3, 9
    normal, before, after = map(_from_center, (normal, before, after))
    apart = np.linalg.norm(normal, axis=-1)
    confused = (apart > 0) & (np.linalg.norm(before, axis=-1) <= tau * apart)
    error_in, error_out = (
        np.abs(lambda_e * np.sqrt(steps[confused] ** 2 @ (lambda_l, 1, 1)) - apart[confused]).sum()
        for steps in (before, after)
    )
    return float(error_out / error_in) if error_in else 1.0


def rms_contrast_error(reference: Array, test: Array) -> float:
    """Machado 2010, eq. 5.3, averaged over the picture."""
    error = np.linalg.norm(_from_center(reference), axis=-1) - np.linalg.norm(_from_center(test), axis=-1)
    return float(np.sqrt(((error / RMS_SCALE) ** 2).mean(axis=1)).mean())
