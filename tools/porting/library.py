"""What vimage has, and how Apple's other names are recognised."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from . import text

# Apart from these, a name that starts with vImage and has no underscore may well be the program's own.
VIMAGE = re.compile(r"vImage[A-Z][A-Za-z0-9]*_[A-Z0-9]\w*|vImageGet[A-Z]\w+|kvImage[A-Z_]\w*|vImage_[A-Z]\w*")
REST_OF_ACCELERATE = re.compile(
    r"""(?:vDSP|cblas|catlas|__CLPK|__LAPACK)_\w+ | BNNS\w+ | DSP(?:Double)?(?:Split)?Complex | FFTSetupD?
      | [sdcz](?:ge|sy|he|po|or|un|tr|gb|gt)[a-z]{2,3}_
      | vv(?:a?(?:sin|cos|tan)h?|atan2|sincos|exp2?|expm1|log(?:2|10|1p)?|pows?|r?sqrt|rec|div|floor|ceil|fabs)f?""",
    re.X,
)
OTHER_FRAMEWORKS = re.compile(
    r"""k?(?:C[FGVMI]|NS|UI|MTL|VT)[A-Z]\w*[a-z]\w* | k?(?:IOSurface|ColorSync)\w+ | (?:dispatch|mach|simd)_\w+
      | (?:NS|CF|CG|CV|UIKIT)_[A-Z_]+ | CGFLOAT_\w+""",
    re.X,
)
APPLE_HEADER = re.compile(
    r"""(?:Accelerate|vImage|vecLib|Core[A-Z]\w+|[A-Z]\w+Kit|Foundation|Cocoa|Carbon|ApplicationServices|ImageIO
      |IOSurface|ColorSync|Metal\w*|QuartzCore|AVFoundation|VideoToolbox|mach|mach-o|dispatch|libkern|objc|simd|os)/.*
      | (?:TargetConditionals|Availability\w*|MacTypes)\.h""",
    re.X,
)


def has_vimage_header(source: str) -> bool:
    return any(header.startswith(("Accelerate/", "vImage/")) for header in text.includes(source))


def declared_in(headers: Iterable[Path]) -> set[str]:
    """Functions, constants, types and macros, but not parameters and members."""
    code = "".join(text.blanked(header.read_text(encoding="utf-8")) for header in headers)
    prefixed = re.findall(r"\b(?:k?vImage|kRotate|kGamma|Pixel_|Resampling|GammaFunction|k?C[FGV][A-Z])\w*", code)
    others = re.findall(r"\b(?:TRUE|FALSE|Boolean|OSType|[SU]Int\d+|Float\d+)\b|(?<=#define )(?:NS|CF|CG|CV)_\w+", code)
    return {*prefixed, *others} - {"vImage"}


@dataclass
class Library:
    # The checkout, or the prefix of an installation.
    root: Path
    default: set[str]
    opt_in: set[str]
    # Only libvimage-apple exports these under Apple's names.
    prefixed: set[str]
    # No library exports these.
    only_in_headers: set[str]

    @staticmethod
    def read(root: Path) -> "Library":
        include = root / "include"
        headers = [*(include / "vImage").glob("*.h"), *(include / "apple").rglob("*.h")]
        code = "".join(header.read_text(encoding="utf-8") for header in headers)
        default, prefixed = (
            declared_in([include / "vImage/vImage.h"]),
            set(re.findall(r"#define (\w+) vimage_\1\n", code)),
        )
        inline = re.findall(r"static inline \w+ (C\w+)\(", code) + re.findall(r"#define (vImage\w+) vImage", code)
        return Library(root, default, declared_in(headers) - default, prefixed, {*inline, "CFSTR"})

    def is_vimage(self, name: str) -> bool:
        return name in self.default or bool(VIMAGE.fullmatch(name)) or (name in self.opt_in and "vImage" in name)

    def apple_names(self, words: set[str], is_beside_vimage: bool) -> set[str]:
        """Apple's other frameworks count only beside vImage code."""
        others = {word for word in words if word in self.opt_in or OTHER_FRAMEWORKS.fullmatch(word)}
        found = {word for word in words if self.is_vimage(word) or REST_OF_ACCELERATE.fullmatch(word)}
        return found | others if is_beside_vimage else found

    def uses_vimage(self, source: str) -> bool:
        return has_vimage_header(source) or any(map(self.is_vimage, text.words(text.blanked(source))))

    def verdict_on_header(self, header: str) -> str:
        if (self.root / "include" / header).is_file():
            return "provided"
        return "opt-in" if (self.root / "include/apple" / header).is_file() else "LACKING"
