import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = """#include <vImage/vImage_Utilities.h>
/* vImageInAComment(x) */
void vImageConvert_AnyToAny(void), vImageBuffer_Init(void);
int vImageSource;
int main(void) { vImageConvert_AnyToAny(); vImageBuffer_Init(); return sizeof "vImageInAString()"; }
"""
REPORT = "provided vImageBuffer_Init\nLACKING  vImageConvert_AnyToAny\n2 vImage names used, 1 lacking\n"


def report(path):
    script = Path(__file__).with_name("porting_report.py")
    run = subprocess.run([sys.executable, script, path], capture_output=True, text=True, check=False)
    return run.returncode, run.stdout


class PortingReport(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.folder = Path(directory.name)

    def test_source_folder(self):
        (self.folder / "main.m").write_text(SOURCE)
        (self.folder / "notes.txt").write_text("vImageInProse()")
        self.assertEqual(report(self.folder), (1, REPORT))

    def test_elf_and_mach_o(self):
        code = SOURCE.partition("\n")[2].replace("int vImageSource;", "")
        for target in ["x86_64-linux-gnu", "arm64-apple-macos", "x86_64-pc-windows-msvc"]:
            command = ["clang", f"--target={target}", "-xc", "-c", "-", "-o", self.folder / "binary"]
            subprocess.run(command, input=code, text=True, check=True)
            self.assertEqual(report(self.folder / "binary"), (1, REPORT), target)

    def test_nothing_lacking(self):
        (self.folder / "main.c").write_text("vImagePixelCount n = kvImageNoFlags;")
        self.assertEqual(report(self.folder)[0], 0)

    def test_missing_path(self):
        self.assertEqual(report(self.folder / "absent"), (2, ""))
