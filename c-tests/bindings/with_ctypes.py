"""libvimage-apple from Python: with_ctypes.py LIBRARY_DIRECTORY"""

import ctypes
import sys
import unittest
from ctypes import byref, c_int32, c_size_t, c_ssize_t, c_uint8, c_uint32, c_void_p
from pathlib import Path

FOLDER = Path(sys.argv.pop())
APPLE = ctypes.CDLL(str(FOLDER / "libvimage-apple.so"))
OWN = ctypes.CDLL(str(FOLDER / "libvimage.so"))
DEFINITIONS = (Path(__file__).resolve().parents[2] / "packaging/vimage.def").read_text()
EXPORTS = [line.split() for line in DEFINITIONS.splitlines() if line.startswith(" ")]


class Buffer(ctypes.Structure):
    _fields_ = [("data", c_void_p), ("height", c_size_t), ("width", c_size_t), ("rowBytes", c_size_t)]


class Format(ctypes.Structure):
    _fields_ = [
        ("bits", c_uint32),
        ("pixelBits", c_uint32),
        ("space", c_void_p),
        ("info", c_uint32),
        ("version", c_uint32),
        ("decode", c_void_p),
        ("intent", c_int32),
    ]


def call(function, result, *arguments):
    function.restype = result
    answer = function(*arguments)
    return c_void_p(answer) if result is c_void_p else answer


class Bindings(unittest.TestCase):
    def test_every_name_is_apples_in_one_library_only(self):
        self.assertGreater(len(EXPORTS), 800)
        for own, *data in EXPORTS:
            name = own.removeprefix("vimage_")
            if name.startswith(("C", "k", "vImage")):
                self.assertTrue(hasattr(APPLE, name), name)
                self.assertEqual(hasattr(OWN, name), name == own, name)
                if data:
                    self.assertEqual(c_void_p.in_dll(APPLE, name).value, c_void_p.in_dll(OWN, own).value, name)

    def test_green_in_display_p3(self):
        pixel = (c_uint8 * 3)(0, 255, 0)
        buffer = Buffer(ctypes.addressof(pixel), 1, 1, 3)
        p3 = call(APPLE.CGColorSpaceCreateWithName, c_void_p, c_void_p.in_dll(APPLE, "kCGColorSpaceDisplayP3"))
        formats = byref(Format(8, 24)), byref(Format(8, 24, p3))
        converter = call(APPLE.vImageConverter_CreateWithCGImageFormat, c_void_p, *formats, None, 0, None)
        self.assertEqual(
            call(APPLE.vImageConvert_AnyToAny, c_ssize_t, converter, byref(buffer), byref(buffer), None, 0), 0
        )
        call(APPLE.CFRelease, None, converter)
        self.assertEqual(list(pixel), [117, 251, 76])

    def test_objects_pass_between_the_libraries(self):
        data = call(OWN.vimage_CFDataCreate, c_void_p, None, b"abc", c_ssize_t(3))
        call(APPLE.CFRetain, c_void_p, data)
        self.assertEqual(call(OWN.vimage_CFGetRetainCount, c_ssize_t, data), 2)
        call(OWN.vimage_CFRelease, None, data)
        self.assertEqual(call(APPLE.CFDataGetLength, c_ssize_t, data), 3)
        call(APPLE.CFRelease, None, data)


if __name__ == "__main__":
    unittest.main()
