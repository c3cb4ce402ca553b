import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ACCELERATE = "#include <Accelerate/Accelerate.h>\n"
CALL = "long scale(vImage_Buffer *b) { return vImageScale_Planar8(b, b, 0, 0); }\n"
SCALE = ACCELERATE + CALL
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
For the guarded files: -DUSE_VIMAGE_SCALE -D__APPLE__
A false guard builds the fallback in silence. Confirm with: nm -u OBJECT | grep vImage
"""
SWIFT = """import Accelerate
import CoreVideo
func blur(_ buffer: vImage.PixelBuffer<vImage.Planar8>, size: CGSize, frame: CVPixelBuffer) -> UInt32 {
    buffer.scale(destination: buffer)
    return vImage_Flags(kvImageNoFlags)
}
"""


class PortingReport(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.folder, self.environment = Path(directory.name), dict(os.environ)

    def report(self, files, path="."):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(exist_ok=True)
            (self.folder / name).write_text(text)
        command = [sys.executable, Path(__file__).resolve().with_name("porting_report.py"), path]
        run = subprocess.run(
            command, capture_output=True, text=True, check=False, cwd=self.folder, env=self.environment
        )
        return run.returncode, run.stdout

    def assert_lacks(self, files, names):
        status, report = self.report(files)
        self.assertEqual([line[9:] for line in report.splitlines() if line.startswith("LACKING")], names, report)
        self.assertEqual(status, int(bool(names)), report)
        return report

    def assert_advice(self, files, package, flags):
        """The advice is the same with a compiler and without one, but only a compiler gives "0 lacking"."""
        advice = f"--libs {package})\n" + (f"For the guarded files: {flags}\n" if flags else "")
        self.assertIn(f"0 lacking\nFlags: $(pkg-config --cflags {advice}", self.assert_lacks(files, []))
        self.environment["PATH"] = ""
        self.assertIn(f"1 file unchecked\nFlags: $(pkg-config --cflags {advice}", self.assert_lacks(files, []))


class CFamily(PortingReport):
    def test_guards_and_flags(self):
        self.assertEqual(self.report({"a.h": GUARDED}), (0, GUARDED_REPORT))

    def test_a_programs_own_switch_and_a_guard_without_its_header(self):
        files = {"a.c": f"#if TARGET_OS_OSX && HAVE_ACCELERATE\n{SCALE}#endif"}
        self.assert_advice(files, "vimage-apple", "-DHAVE_ACCELERATE -include AvailabilityMacros.h")

    def test_code_for_the_iphone(self):
        files = {"a.c": f"#include <TargetConditionals.h>\n#if TARGET_OS_IPHONE\n{SCALE}#endif"}
        self.assert_advice(files, "vimage-apple", "-DTARGET_OS_IPHONE=1")

    def test_a_guard_in_the_programs_own_header(self):
        header = "#ifdef __APPLE__\n#include <TargetConditionals.h>\n#define FAST 1\n#endif\n"
        files = {"include/config.h": header, "a.c": f'#include "config.h"\n#ifdef FAST\n{SCALE}#endif'}
        self.assert_advice(files, "vimage-apple", "-D__APPLE__")

    def test_a_file_that_is_named_alone_has_its_headers(self):
        files = {
            "a.h": "#ifdef __APPLE__\n#define FAST\n#endif\n",
            "a.c": f'#include "a.h"\n#ifdef FAST\n{SCALE}#endif',
        }
        self.assertIn("For the guarded files: -D__APPLE__\n", self.report(files, "a.c")[1])

    def test_small_names_need_the_other_package(self):
        self.assert_advice({"a.c": SCALE + 'int yes = TRUE; const void *key = CFSTR("a");'}, "vimage-apple", "")

    def test_a_path_inside_the_framework(self):
        header = "#include <Accelerate/../Frameworks/vImage.framework/Headers/Conversion.h>\n"
        self.assert_advice({"a.c": header + "vImage_Buffer buffer;"}, "vimage-apple", "")

    def test_files_with_different_flags(self):
        files = {name: f"#if {guard}\n{SCALE}#endif" for name, guard in [("a.c", "USE_IT"), ("b.cpp", "__APPLE__")]}
        self.assertIn("For a.c: -DUSE_IT\nFor b.cpp: -D__APPLE__\n", self.assert_lacks(files, []))

    def test_a_file_with_its_own_cgfloat(self):
        files = {"a.c": SCALE + "typedef float CGFloat;", "b.c": ACCELERATE + "CGImageRef image;"}
        self.assertIn("vimage-apple)\nFor a.c: -UVIMAGE_COREGRAPHICS\n", self.assert_lacks(files, []))

    def test_a_file_that_compiles_lacks_only_what_it_links(self):
        code = "#define TEXT(x) #x\nchar *name = TEXT(CGLayer); void CGFlush(void); void f(void) { CGFlush(); }"
        self.assert_lacks({"a.c": SCALE + code}, ["CGFlush"])

    def test_modules(self):
        self.assertIn("-fmodules", self.assert_lacks({"a.m": "@import Accelerate;\nvImage_Buffer buffer;"}, []))

    def test_the_compiler_finds_what_no_pattern_knows(self):
        code = "int f(void) NS_SWIFT_NAME(g());\nint h(void) { return vImageGetMinimumTempBufferSizeForMinMax(); }"
        self.assert_lacks({"a.c": SCALE + code}, ["NS_SWIFT_NAME", "vImageGetMinimumTempBufferSizeForMinMax"])
        report = self.assert_lacks({"a.c": SCALE + "OSStatus f(void) { return noErr; }"}, ["OSStatus", "noErr"])
        self.assertIn("FAILS    a.c: a.c:3:1: error: unknown type name 'OSStatus'", report)

    def test_any_other_error_is_a_failure(self):
        status, report = self.report({"a.c": SCALE + "int f(vImage_Buffer b) { return b.depth; }"})
        self.assertEqual(status, 1)
        self.assertIn("none known to be missing, 1 file failing", report)

    def test_a_header_that_is_not_found(self):
        report = self.assert_lacks({"a.c": '#include "generated.h"\n' + SCALE + "int version = VERSION;"}, [])
        self.assertIn("unchecked a.c: generated.h was not found", report)
        self.assertNotIn("0 lacking", report)

    def test_code_that_is_switched_off_lacks_nothing(self):
        self.assert_lacks({"a.c": SCALE + "#ifdef WITH_SOUND\nvoid f(void) { vDSP_vadd(); }\n#endif"}, [])

    def test_a_programs_own_names_are_not_lacking(self):
        code = """/* vImageIn_AComment(x) */ int vImageSource; int vImageARGB(int, const char *);
            static int vImageBlur_Mine(int (*f)(void)) { return vImageARGB(kvImageNoFlags, "vImageIn_AString()"); }
            typedef struct { int x; } CGThing; enum { kvImageMine = 1 };
            #define vDSP_mine 1
            int main() { if (vImageFuture_Planar8(0)) { vImageBlur_Mine(0); } }"""
        files = {"a.cpp": ACCELERATE + code, "notes.txt": "vImageIn_Prose()"}
        self.assertIn("--libs vimage)", self.assert_lacks(files, ["vImageFuture_Planar8"]))

    def test_the_rest_of_accelerate_and_other_frameworks(self):
        code = """#include <ImageIO/ImageIO.h>
            void f(vImage_CGImageFormat *p) { CGContextDrawImage(); CGImageRelease(0); vDSP_vadd(); vvexpf(); }"""
        files = {"a.m": ACCELERATE + code, "b.c": "void g() { cblas_sgemm(); sgesv_(); }", "window.m": "NSWindow *w;"}
        lacking = ["CGContextDrawImage", "cblas_sgemm", "sgesv_", "vDSP_vadd", "vvexpf", "<ImageIO/ImageIO.h>"]
        self.assertIn("opt-in   CGImageRelease\nopt-in   vImage_CGImageFormat", self.assert_lacks(files, lacking))


class Guards(PortingReport):
    """The header is outside each guard, so that it is not enough for the flags to reach some vImage code."""

    def guarded(self, condition: str) -> str:
        return f"{ACCELERATE}#if {condition}\n{CALL}#endif\n"

    def test_other_switches(self) -> None:
        for condition, flags in [
            ("defined(use_fast)", "-Duse_fast"),
            ("BACKEND == 2", "-DBACKEND=2"),
            ("TARGET_OS_MACCATALYST", "-DTARGET_OS_MACCATALYST=1"),
        ]:
            report = self.assert_lacks({"a.c": self.guarded(condition)}, [])
            self.assertIn(
                f"0 lacking\nFlags: $(pkg-config --cflags --libs vimage)\nFor the guarded files: {flags}\n", report
            )

    def test_a_version_of_ios(self) -> None:
        code = "#include <Availability.h>\n" + self.guarded("__IPHONE_OS_VERSION_MIN_REQUIRED >= 70000")
        self.assert_advice({"a.c": code}, "vimage-apple", "-DTARGET_OS_IPHONE=1")

    def test_code_that_no_flag_reaches(self) -> None:
        for condition in ["!defined(__linux__)", "defined(__ppc__)", "__has_include(<UIKit/UIKit.h>)"]:
            report = self.assert_lacks({"a.c": self.guarded(condition)}, [])
            self.assertIn("unchecked a.c: no flags were found that reach the vImage code at a.c:3\n", report)
            self.assertNotIn("0 lacking", report)

    def test_a_branch_that_has_an_alternative_or_is_never_built(self) -> None:
        code = f"{ACCELERATE}#ifdef __ppc__\n{CALL}#else\n{CALL}#endif\n#if 0\nlong old = vImageOld_Planar8();\n#endif"
        self.assertIn("0 lacking", self.assert_lacks({"a.c": code}, []))

    def test_a_macro_of_several_lines(self) -> None:
        code = "#ifdef __APPLE__\n#define RUN(b) \\\n    vImageFuture_Planar8(b)\n#endif\n"
        self.assertIn("files: -D__APPLE__\n", self.assert_lacks({"a.c": ACCELERATE + code}, ["vImageFuture_Planar8"]))

    def test_a_fallback_with_the_same_names(self) -> None:
        imitation = "typedef int vImage_Buffer;\n#define vImageScale_Planar8(...) 0\n"
        code = f"#ifdef __APPLE__\n{ACCELERATE}#else\n{imitation}#endif\n{CALL}"
        self.assert_advice({"a.c": code}, "vimage", "-D__APPLE__")

    def test_a_header_in_another_folder(self) -> None:
        files = {
            "include/a.h": "#ifdef ON_DARWIN\n#define FAST 1\n#endif\n",
            "src/a.c": '#include "../include/a.h"\n' + self.guarded("FAST"),
        }
        self.assertIn("For the guarded files: -DON_DARWIN\n", self.report(files, "src/a.c")[1])

    def test_a_header_for_cpp(self) -> None:
        self.assertIn("0 lacking", self.assert_lacks({"a.h": self.guarded("defined(__cplusplus)")}, []))


class BeyondThePackage(PortingReport):
    def test_the_maths_library(self) -> None:
        code = "double f(double x) { return pow(x, 2.2); }"
        self.assertIn("--libs vimage) -lm\n", self.assert_lacks({"a.c": SCALE + code}, []))

    def test_a_programs_own_prototypes(self) -> None:
        code = "void CFRelease(const void *); void f(void *p) { CFRelease(p); }"
        self.assertIn("--libs vimage vimage-apple-names)", self.assert_lacks({"a.c": SCALE + code}, []))

    def test_names_for_dlsym(self) -> None:
        names = ["CFRelease", "CGContextFlush", "vImageGetMinimumTempBufferSizeForMinMax"]
        calls = "".join(f'dlsym(library, "{name}");' for name in names)
        report = self.assert_lacks({"a.c": f"#include <dlfcn.h>\nvoid f(void *library) {{ {calls} }}"}, names[1:])
        self.assertIn("--libs vimage vimage-apple-names)", report)

    def test_what_a_mac_supplies_unasked(self) -> None:
        self.environment["CC"] = "gcc"
        code = "void f(CGImageRef _Nonnull image) { assert(image); }"
        report = self.assert_lacks({"a.c": ACCELERATE + code}, [])
        self.assertIn("vimage-apple)\nFor a.c: -D_Nonnull=", report)
        self.assertIn("0 lacking", report)

    def test_a_programs_own_cgpoint(self) -> None:
        code = "typedef struct { float x, y; } CGPoint; CGImageRef image;"
        self.assertIn("For a.c: -DVIMAGE_ONLY_0_2_NAMES\n", self.assert_lacks({"a.c": ACCELERATE + code}, []))

    def test_a_syntax_error_makes_no_name_lacking(self) -> None:
        report = self.report({"a.c": SCALE + "int f(void) { int (^own)(void) = 0; return own(); }"})[1]
        self.assertIn("none known to be missing, 1 file failing", report)

    def test_no_vimage_code(self) -> None:
        self.assertEqual(self.report({"a.c": "int main(void) {}"}), (0, "No vImage code was found\n"))


class Bindings(PortingReport):
    def test_companions_in_another_file(self) -> None:
        files = {"a.zig": "extern fn vImageMax_Planar8() isize;", "b.zig": "extern fn CFRelease() void;"}
        self.assertIn(
            "1 file unchecked\nFlags: $(pkg-config --cflags --libs vimage vimage-apple-names)",
            self.assert_lacks(files, []),
        )

    def test_variables_and_entry_points(self) -> None:
        rust = 'extern "C" { fn vImageMax_Planar8(); static kCGColorSpaceROMMRGB: usize; }'
        sharp = """[DllImport(Library, EntryPoint = "vImageMin_Planar8")] static extern nint Erode();
            [DllImport(Library, EntryPoint = "CGContextFlush")] static extern void Flush();"""
        self.assert_lacks({"a.rs": rust, "b.cs": sharp}, ["CGContextFlush", "kCGColorSpaceROMMRGB"])

    def test_a_script_is_named_as_unread(self) -> None:
        self.assertIn("unread   blur\n", self.assert_lacks({"blur": "#!/usr/bin/python3\nlib.vImageMax_Planar8()"}, []))

    def test_rust(self):
        code = """#[cfg(target_os = "macos")]
            extern "C" { fn vImageScale_Planar8<'a>(b: &'a u8) -> isize; fn vDSP_vadd(); fn CFRelease(); }"""
        report = self.assert_lacks({"a.rs": code}, ["vDSP_vadd"])
        self.assertIn("provided vImageScale_Planar8\nopt-in   CFRelease\n", report)
        self.assertIn('a.rs:1: #[cfg(target_os = "macos")]', report)
        self.assertIn("--libs vimage vimage-apple-names)", report)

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

    def test_zig_and_c_sharp(self):
        zig = 'extern "c" fn vImageMax_Planar8() isize;\nextern "c" fn CGContextFlush() void;'
        sharp = '[DllImport("Accelerate")] static extern nint vImageMin_Planar8(nint source);'
        report = self.assert_lacks({"a.zig": zig, "b.cs": sharp}, ["CGContextFlush"])
        self.assertIn("provided vImageMax_Planar8\nprovided vImageMin_Planar8\n", report)

    def test_other_languages_are_named_as_unread(self):
        report = self.assert_lacks({"a.pas": "vImageMax_Planar8(a);", "b.pas": "writeln;"}, [])
        self.assertEqual(
            report, "unread   a.pas\n0 Apple names and includes used, none known to be missing, 1 file unread\n"
        )

    def test_missing_path(self):
        self.assertEqual(self.report({}, "absent"), (2, ""))


class Swift(PortingReport):
    def test_the_package_lines(self):
        report = self.assert_lacks({"a.swift": SWIFT}, [])
        for part in ["provided vImage.PixelBuffer", ".package(url: ", 'name: "Accelerate"', 'name: "CoreVideo"']:
            self.assertIn(part, report)
        self.assertNotIn("pkg-config", report)
        self.assertEqual("0 lacking" in report, bool(shutil.which("swiftc")))

    def test_code_for_another_system(self) -> None:
        report = self.assert_lacks({"a.swift": f"#if os(iOS)\n{SWIFT}#endif\n"}, [])
        self.assertIn("unchecked a.swift: the guard on line 1 may switch its vImage code off\n", report)
        self.assertNotIn(
            "may switch", self.assert_lacks({"a.swift": f"#if canImport(Accelerate)\n{SWIFT}#endif\n"}, [])
        )

    def test_what_the_overlay_lacks(self):
        code = """import UIKit
            let names = (vImage.Future.self, CGColorSpace.genericCMYK, vDSP.add, CGContext.self, CFArrayCreate,
                         vImageConvert_BGR888toBGRA8888, NSLock())"""
        lacking = [
            "CFArrayCreate",
            "CGColorSpace.genericCMYK",
            "CGContext",
            "import UIKit",
            "vDSP",
            "vImage.Future",
        ]
        self.assert_lacks({"a.swift": SWIFT + code}, [*lacking, "vImageConvert_BGR888toBGRA8888"])

    @unittest.skipUnless(shutil.which("swiftc"), "it needs Swift")
    def test_the_compiler_finds_a_missing_member(self):
        code = "func crop(_ image: CGImage) { _ = image.cropping(to: CGRect.zero) }"
        self.assert_lacks({"a.swift": SWIFT + code}, ["CGImage.cropping"])
