"""What has been found out about a program, and how that is printed."""

from collections.abc import Iterator
from dataclasses import dataclass, field

VERDICTS = ["provided", "opt-in", "LACKING"]


@dataclass
class Findings:
    # Each Apple name or include, with its verdict.
    verdicts: dict[str, str] = field(default_factory=dict)
    # The rest go from a file, or a place in one, to what is said of it.
    guards: dict[str, str] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    unchecked: dict[str, str] = field(default_factory=dict)
    flags: dict[str, str] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    # The pkg-config packages that the program needs, and the Swift products.
    packages: set[str] = field(default_factory=set)
    products: set[str] = field(default_factory=set)
    needs_libm: bool = False

    def add(self, name: str, verdict: str) -> None:
        self.verdicts[name] = max(verdict, self.verdicts.get(name, verdict), key=VERDICTS.index)

    def lacking(self) -> int:
        return list(self.verdicts.values()).count("LACKING")

    def is_blocked(self) -> bool:
        return bool(self.lacking() or self.failures)

    def summary(self) -> str:
        """Only a report with no doubts says "0 lacking"."""
        doubts = [(len(self.failures), "failing"), (len(self.unchecked), "unchecked"), (len(self.unread), "unread")]
        files = [f"{count} {'file' if count == 1 else 'files'} {state}" for count, state in doubts if count]
        if not self.verdicts and not files:
            return "No vImage code was found"
        lacking = f"{self.lacking()} lacking" if self.lacking() or not files else "none known to be missing"
        return ", ".join([f"{len(self.verdicts)} Apple names and includes used", lacking, *files])

    def advice(self) -> Iterator[str]:
        if self.packages:
            # vimage-apple requires vimage.
            packages = sorted(self.packages - {"vimage"}) if "vimage-apple" in self.packages else sorted(self.packages)
            yield f"Flags: $(pkg-config --cflags --libs {' '.join(packages)}){' -lm' * self.needs_libm}"
        guarded = {place.rpartition(":")[0] for place in self.guards}
        is_for_guards = bool(self.guards) and all(
            file in guarded or "-D" in flags for file, flags in self.flags.items()
        )
        if len(set(self.flags.values())) > 1 or not is_for_guards:
            yield from (f"For {file}: {flags}" for file, flags in self.flags.items())
        elif self.flags:
            yield f"For the guarded files: {next(iter(self.flags.values()))}"
        if self.products:
            yield 'Swift package: .package(url: "URL-of-vimage", from: "0.3.0")'
            yield from (f'Swift target: .product(name: "{name}", package: "vimage")' for name in sorted(self.products))
        if self.guards:
            yield "A false guard builds the fallback in silence. Confirm with: nm -u OBJECT | grep vImage"

    def lines(self) -> Iterator[str]:
        for name in sorted(self.verdicts, key=lambda name: (VERDICTS.index(self.verdicts[name]), name[0] == "<", name)):
            yield f"{self.verdicts[name]:8} {name}"
        for label, remarks in [("guard", self.guards), ("FAILS", self.failures), ("unchecked", self.unchecked)]:
            yield from (f"{label:8} {place}: {remark}" for place, remark in remarks.items())
        yield from (f"unread   {file}" for file in self.unread)
        yield self.summary()
        yield from self.advice()
