"""The macOS back end, which nothing here can run, against PyObjC's own metadata."""

import re
import runpy

import pytest

from rehue.chords import KEYS
from support.pyobjc import Metadata, uses_pyobjc
from support.systems import CHECKOUT, packages

MAC = "--python-platform", "aarch64-apple-darwin", "--python-version", "3.13"
SOURCES = [text for path in (CHECKOUT / "app").rglob("*.py") if uses_pyobjc(text := path.read_text())]
# PyObjC finds these at run time, so its metadata lacks them. Look a new one up in Apple's headers before adding it.
PLAIN = """
    addTimer_forMode_ authorizationStatusForMediaType_ charactersByApplyingModifiers_ displayID
    initWithDisplay_excludingApplications_exceptingWindows_ initWithFilter_configuration_delegate_ localizedDescription
    mainRunLoop sRGBColorSpace setAlphaValue_ setAnimationBehavior_ setCollectionBehavior_ setColorSpaceName_
    setColorSpace_ setLevel_ setPixelFormat_ setSourceRect_ sharedApplication windowID windowNumber
""".split()  # noqa: SIM905


@pytest.fixture(scope="module", params=["highest", "lowest-direct"])
def wheels(request):
    return packages(f"macos-{request.param}", MAC, "--resolution", request.param)


@pytest.fixture(scope="module")
def metadata(wheels):
    return Metadata(wheels)


def test_every_name_call_and_block_is_as_pyobjc_has_it(metadata):
    faults = {fault for source in SOURCES for fault in metadata.faults(source)}
    assert len(SOURCES) >= 3 and sorted(faults - {(name, "unknown") for name in PLAIN}) == []


def test_the_check_finds_mistakes(metadata):
    for mistake, fault in {
        "cameras.requestAccessForMediaType_completionHandler_(video, answer.put)": "lambda of 1",
        "stream.startCaptureWithCompletionHandler_(lambda: 0)": "lambda of 1",
        "stream.addStreamOutput_type_sampleHandlerQueue_error_(a, b, None, [])": "output",
        "window.setHasShadow_()": "number",
        "window.setHasShadows_(False)": "unknown",
        "Quartz.CGDisplayBounds(a, b)": "number",
        "AppKit.kCGColorSpaceSRGB": "unknown",
    }.items():
        [(_, found)] = metadata.faults(mistake)
        assert fault in found


def test_every_key_has_a_code(wheels):
    constants = runpy.run_path(str(wheels / "quickmachotkey/constants.py"))
    named = re.findall(r"constants\.(\w+)", (CHECKOUT / "app/rehue/desktop/macos/keyboard.py").read_text())
    assert named and all(name in constants for name in named)
    assert all(f"kVK_ANSI_{key}" in constants or f"kVK_{key}" in constants for key in KEYS)
