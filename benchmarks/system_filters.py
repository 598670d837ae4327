"""The red-green filters of Android and ChromeOS. Each is a matrix that adds what the viewer loses to what they keep.

The constants are from AOSP's services/surfaceflinger/Effects/Daltonizer.cpp, and Chromium's
ash/color_enhancement/color_enhancement_controller.cc. Neither system itself was run.
"""

import numpy as np
from daltonlens.convert import linearRGB_from_sRGB, sRGB_from_linearRGB

WEAK_CHANNEL = {"protan": 0, "deutan": 1}
SPREAD = 0.7
"""The share of the weak channel's error that both systems add to each of the other two."""
XYZ_FROM_RGB = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
LMS_FROM_XYZ = np.array([[0.7328, 0.4296, -0.1624], [-0.7036, 1.6975, 0.0061], [0.0030, 0.0136, 0.9834]])
# ChromeOS's simulation, row by row, as a quadratic in its slider's position: the highest power first.
CHROMEOS_SIMULATION = {
    "protan": [
        [0.4720, -0.6128, 0.1407, -0.1420, 0.1872, -0.0451, 0.0222, -0.0290, 0.0068],
        [-1.2946, 1.6326, -0.3380, 0.2488, -0.3908, 0.1420, -0.0253, -0.0201, 0.0454],
        [0.9857, 0.0187, -0.0044, 0.0044, 0.9942, 0.0013, -0.0004, 0.0006, 0.9990],
    ],
    "deutan": [
        [0.5442, -0.7091, 0.1650, -0.1664, 0.2178, -0.0514, 0.0180, -0.0232, 0.0052],
        [-1.1454, 1.5287, -0.3833, 0.4368, -0.5327, 0.0958, -0.0288, -0.0649, 0.0360],
        [0.9818, 0.0238, -0.0055, 0.0056, 0.9927, 0.0017, -0.0006, 0.0007, 0.9998],
    ],
}


def android(type, severity):
    """At its default level, since it does not ask for a severity."""
    weak, lms_from_rgb = WEAK_CHANNEL[type], LMS_FROM_XYZ @ XYZ_FROM_RGB
    normal = np.cross(lms_from_rgb.sum(axis=1), lms_from_rgb[:, 2])  # of a dichromat's plane, through white and blue
    added = np.outer(SPREAD * (np.arange(3) != weak), normal / normal[weak])
    return np.eye(3) + np.linalg.inv(lms_from_rgb) @ added @ lms_from_rgb


def chromeos(type, severity):
    """With its slider at the viewer's severity."""
    weak, spread = WEAK_CHANNEL[type], np.eye(3)
    spread[:, weak] = SPREAD * (np.arange(3) != weak)
    simulation = np.polyval(np.array(CHROMEOS_SIMULATION[type]), severity).reshape(3, 3)
    return np.eye(3) + spread @ (np.eye(3) - simulation)


def filtered(rgb8, matrix, *, in_linear_light):
    """Which way a device applies the matrix depends on its compositor and display."""
    decode, encode = (linearRGB_from_sRGB, sRGB_from_linearRGB) if in_linear_light else (np.asarray, np.asarray)
    return np.rint(255 * encode(np.clip(decode(rgb8 / 255) @ matrix.T, 0, 1))).astype(np.uint8)
