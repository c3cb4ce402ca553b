import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

GUARDED = """#ifndef FILTER_H
#define FILTER_H
#include <TargetConditionals.h>
#ifdef _WIN32
#include <windows.h>
#endif
#if defined(__APPLE__) && \\
    !defined(NO_ACCELERATE)
#import <Accelerate/Accelerate.h>
#if !USE_VIMAGE_SCALE
#else
ResamplingFilter filter;
#endif
#endif
#endif
"""
GUARDED_REPORT = """provided ResamplingFilter
provided <Accelerate/Accelerate.h>
opt-in   <TargetConditionals.h>
guard    a.h:7: #if defined(__APPLE__) && !defined(NO_ACCELERATE)
guard    a.h:11: #else of #if !USE_VIMAGE_SCALE
3 Apple names and includes used, 0 lacking
Flags: $(pkg-config --cflags --libs vimage-apple)
For the guarded files: -D__APPLE__
A false guard builds the fallback in silence. Confirm with: nm -u OBJECT | grep vImage
"""


class PortingReport(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.folder = Path(directory.name)

    def report(self, files, path="."):
        for name, text in files.items():
            (self.folder / name).write_text(text)
        command = [sys.executable, Path(__file__).resolve().with_name("porting_report.py"), path]
        run = subprocess.run(command, capture_output=True, text=True, check=False, cwd=self.folder)
        return run.returncode, run.stdout

    def assert_lacks(self, files, names):
        status, report = self.report(files)
        self.assertEqual([line.split()[1] for line in report.splitlines() if line.startswith("LACKING")], names)
        self.assertEqual(status, int(bool(names)))
        return report

    def test_guards_and_flags(self):
        self.assertEqual(self.report({"a.h": GUARDED}), (0, GUARDED_REPORT))

    def test_a_programs_own_switch_and_a_guard_without_its_header(self):
        report = self.assert_lacks({"a.c": "#if TARGET_OS_OSX && HAVE_ACCELERATE\nvImage_Buffer b;\n#endif"}, [])
        self.assertIn("vimage-apple)\nFor the guarded files: -DHAVE_ACCELERATE -include AvailabilityMacros.h", report)

    def test_a_programs_own_names_are_not_lacking(self):
        code = """/* vImageIn_AComment(x) */ int vImageSource; Buffer vImageARGB(1, 2);
            static int vImageBlur_Mine(int (*f)(void)) { return vImageARGB(kvImageNoFlags, "vImageIn_AString()"); }
            typedef struct { int x; } CGThing; enum { kvImageMine = 1 };
            #define vDSP_mine 1
            int main() { if (vImageFuture_Planar8(0)) { vImageBlur_Mine(0); } }"""
        report = self.assert_lacks({"a.cpp": code, "notes.txt": "vImageIn_Prose()"}, ["vImageFuture_Planar8"])
        self.assertIn("--libs vimage)", report)

    def test_the_rest_of_accelerate_and_other_frameworks(self):
        code = """#include <ImageIO/ImageIO.h>
            void f(vImage_CGImageFormat *p) { CGContextDrawImage(); CGImageRelease(); vDSP_vadd(); vvexpf(); }"""
        files = {"a.m": code, "b.c": "void g() { cblas_sgemm(); sgesv_(); }", "window.m": "NSWindow *window;"}
        lacking = ["CGContextDrawImage", "cblas_sgemm", "sgesv_", "vDSP_vadd", "vvexpf", "<ImageIO/ImageIO.h>"]
        report = self.assert_lacks(files, lacking)
        self.assertIn("opt-in   CGImageRelease\nopt-in   vImage_CGImageFormat", report)

    def test_rust(self):
        code = """#[cfg(target_os = "macos")]
            extern "C" { fn vImageScale_Planar8<'a>(b: &'a u8) -> isize; fn vDSP_vadd(); fn CFRelease(); }"""
        report = self.assert_lacks({"a.rs": code}, ["CFRelease", "vDSP_vadd"])
        self.assertIn("provided vImageScale_Planar8\nLACKING  CFRelease (exported as vimage_CFRelease)", report)
        self.assertIn('a.rs:1: #[cfg(target_os = "macos")]', report)

    def test_go(self):
        code = """//go:build darwin
            package blur
            // #include <Accelerate/Accelerate.h>
            // static void f() { vImageMax_Planar8(); }
            import "C"
            func Blur() { C.vImageBoxConvolve_Planar8(); C.vDSP_vadd() }"""
        report = self.assert_lacks({"a_darwin.go": code}, ["vDSP_vadd"])
        for part in ["vImageMax_Planar8", "vImageBoxConvolve_Planar8", "//go:build darwin", "the name of the file"]:
            self.assertIn(part, report)

    def test_binaries(self):
        code = """void vImageConvert_AnyToAny(void), vDSP_vadd(void); void vImageARGB(void) {}
            int main(void) { vImageConvert_AnyToAny(); vDSP_vadd(); }"""
        for target in ["x86_64-linux-gnu", "arm64-apple-macos", "x86_64-pc-windows-msvc"]:
            command = ["clang", f"--target={target}", "-xc", "-c", "-", "-o", self.folder / "binary"]
            subprocess.run(command, input=code, text=True, check=True)
            self.assertIn("provided vImageConvert_AnyToAny\n", self.assert_lacks({}, ["vDSP_vadd"]))

    def test_missing_path(self):
        self.assertEqual(self.report({}, "absent"), (2, ""))
