// Runs under QEMU with plugin.c. Prints JSON lines, and a readable table on stderr.
#include "count.hpp"
#include "tally.h"

#include <unistd.h>

namespace {

std::string filter, current_section, current_size;

uint64_t executed() {
    volatile uint64_t total = 0;
    syscall(TALLY_SYSCALL, &total);
    if (!total) fputs("this program needs QEMU and its plug-in\n", stderr), exit(1);
    return total;
}

void count(const char *name, const char *role, const std::function<void()> &run) {
    // The first call binds symbols and chooses the instruction set.
    run();
    uint64_t before = executed();
    run();
    double each = double(executed() - before) / (W * H);
    printf("{\"name\":\"%s\",\"role\":\"%s\",\"instructions\":%g}", name, role, each);
    fprintf(stderr, "  %s %.2f", name, each);
}

} // namespace

void section(const std::string &title) { current_section = title; }

void row(const std::string &title, const std::function<vImage_Error()> &ours, const std::vector<Peer> &peers) {
    if ((current_section + ": " + title + " " + current_size).find(filter) == std::string::npos) return;
    printf("{\"section\":\"%s\",\"title\":\"%s\",\"size\":\"%s\",\"level\":\"%s\",\"contenders\":[", current_section.c_str(), title.c_str(), current_size.c_str(), vimage_simd_level());
    fprintf(stderr, "%-44s", title.c_str());
    count("vimage", "ours", [&] {
        if (vImage_Error error = ours()) fprintf(stderr, "vImage error %td\n", error), exit(1);
    });
    for (const Peer &peer : peers) printf(","), count(peer.name.c_str(), "peer", peer.run);
    printf("]}\n"), fprintf(stderr, "\n");
}

int main(int count, char **arguments) {
    filter = count > 1 ? arguments[1] : "";
    // The first is a quarter of 1080p: enough to dwarf the set-up, and quick under emulation.
    for (auto shape : {std::tuple{1920, 270, false}, {1000, 750, true}, {224, 224, true}, {32, 32, true}}) {
        std::tie(W, H, PADDED) = shape;
        current_size = std::to_string(W) + "x" + std::to_string(H) + (PADDED ? " padded" : "");
        fprintf(stderr, "Instructions for each pixel, %s\n", current_size.c_str());
        curves();
        conversions();
        converters();
        filters();
    }
}
