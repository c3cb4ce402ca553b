// Runs the rows whose title and shape match the argument, a regular expression. Prints JSON lines, and progress on stderr.
#include "compare.hpp"

#include <algorithm>
#include <chrono>
#include <iomanip>
#include <iostream>
#include <libyuv/cpu_id.h>
#include <random>
#include <regex>

namespace {

std::regex filter;
std::string current_section, current_title, current_size;

// Width, height, whether rows are padded, and the name in the report.
using Shape = std::tuple<int, int, bool, std::string>;

struct Result {
    Contender contender;
    std::string role;
    double error = 0, once = 0;
    size_t repeats = 1;
    std::vector<double> seconds = {};

    double median() const { return seconds[seconds.size() / 2]; }
};

double seconds_per_run(const Run &run, size_t repeats) {
    auto start = std::chrono::steady_clock::now();
    for (size_t i = 0; i < repeats; i++) run();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / double(repeats);
}

[[noreturn]] void fail(const std::string &why) {
    std::cerr << current_title << ": " << why << "\n";
    exit(1);
}

// Taking turns spreads the machine's slow moments over all contenders. Untimed runs first bring
// each one's data back into the last-level cache, which takes more than one pass. The order is shuffled,
// as whoever always followed a contender with other buffers would take up to twice as long.
void time_in_turns(std::vector<Result> &results) {
    double round = 0;
    for (Result &result : results) {
        result.contender.run();
        result.once = seconds_per_run(result.contender.run, 1);
        result.repeats = size_t(1e-3 / result.once) + 1;
        round += result.once * double(result.repeats + 3);
    }
    std::vector<std::reference_wrapper<Result>> order(results.begin(), results.end());
    std::mt19937 generator;
    for (int turn = 0, turns = std::clamp(int(0.5 / round), 7, 61); turn < turns; turn++) {
        std::shuffle(order.begin(), order.end(), generator);
        for (Result &result : order) {
            for (int pass = 0; pass < (result.once < 5e-3 ? 4 : 1); pass++) result.contender.run();
            result.seconds.push_back(seconds_per_run(result.contender.run, result.repeats));
        }
    }
    for (Result &result : results) std::sort(result.seconds.begin(), result.seconds.end());
}

void report(const Comparison &comparison, const std::vector<Result> &results) {
    std::cerr << std::setprecision(3) << current_title << " " << current_size << "\n   ";
    std::cout << "{\"section\":" << std::quoted(current_section) << ",\"title\":" << std::quoted(current_title)
              << ",\"size\":" << std::quoted(current_size) << ",\"level\":" << std::quoted(vimage_simd_level())
              << ",\"unit\":" << std::quoted(comparison.unit) << ",\"contenders\":[";
    for (const Result &result : results) {
        std::cout << (&result == &results[0] ? "" : ",") << "{\"name\":" << std::quoted(result.contender.name)
                  << ",\"role\":" << std::quoted(result.role) << ",\"seconds\":" << result.median()
                  << ",\"error\":" << std::min(result.error, 1e30) << "}";
        std::cerr << " " << result.contender.name << " " << result.median() * 1e3 << " ms";
        if (result.error > 0) std::cerr << " (" << result.role << ", error " << result.error << ")";
        std::cerr << ";";
    }
    std::cout << "]}" << std::endl;
    for (const Target &target : comparison.targets) {
        const Result *fastest = nullptr;
        for (const Result &result : results) {
            bool named = result.contender.name.rfind(target.against, 0) == 0 && result.role != "inexact";
            bool counts = target.against == BEST ? result.role == "peer" : named && &result != &results[0];
            if (counts && (!fastest || result.median() < fastest->median())) fastest = &result;
        }
        if (!fastest) fail("no contender for the target against " + target.against + " agrees with our output");
        double ratio = fastest->median() / results[0].median();
        std::cerr << "\n    " << (!target.applies ? "     " : ratio >= target.ratio ? "met  " : "SHORT") << " " << ratio;
        if (target.applies) std::cerr << " of " << target.ratio;
        std::cerr << " against " << fastest->contender.name;
    }
    std::cerr << "\n";
}

// A CPU whose AVX-512 is too old for us runs our AVX2 code uncapped, and then the peers keep theirs.
bool capped() { return getenv("VIMAGE_SIMD") && we_use_avx2(); }

void limit_peers_to_one_thread_and_our_cap() {
    cv::setNumThreads(1);
    ipp_ok(ippInit());
    if (!capped()) return;
    libyuv::MaskCpuFlags(libyuv::kCpuHasAVX512BW - 1);
    if (cv::checkHardwareSupport(CV_CPU_AVX512_SKX)) fail("OpenCV did not drop to its AVX2 code");
    Ipp64u features;
    ippGetCpuFeatures(&features, nullptr);
    // Every feature from AVX-512F up, less the later ones that AVX2 code needs.
    ippSetCpuFeatures(features & (ippCPUID_AVX512F - 1));
    if (!strstr(ippiGetLibVersion()->Name, "l9")) fail("IPP did not drop to its AVX2 code");
}

} // namespace

void section(const std::string &title) { current_section = title; }

void row(const std::string &title, const Run &set_up) {
    current_title = title;
    if (std::regex_search(current_section + ": " + title + " " + current_size, filter)) set_up();
}

static void in_shapes(const std::string &title, const Run &set_up, const std::vector<Shape> &shapes) {
    for (const Shape &shape : shapes) {
        std::tie(W, H, PADDED, current_size) = shape;
        row(title, set_up);
    }
    W = 1920, H = 1080, PADDED = false, current_size = "";
}

void image_row(const std::string &title, const Run &set_up) {
    in_shapes(title, set_up, {{1920, 1080, false, "1080p"}, {1000, 750, true, "1000x750 padded"}, {224, 224, true, "224x224 padded"}, {32, 32, true, "32x32 padded"}});
}

void two_shape_row(const std::string &title, const Run &set_up) {
    in_shapes(title, set_up, {{1920, 1080, false, "1080p"}, {224, 224, true, "224x224 padded"}});
}

void pointwise_row(const std::string &title, const Run &set_up) {
    in_shapes(title, set_up, {{256, 128, false, "in cache"}, {3840, 2160, false, "4K"}});
    image_row(title, set_up);
}

void measure(Comparison comparison) {
    std::vector<Result> results = {{{"vimage", comparison.ours}, "ours"}};
    for (const Contender &peer : comparison.peers) results.push_back({peer, "peer"});
    for (Result &result : results) {
        if (!comparison.error) continue;
        comparison.spoil();
        result.contender.run();
        result.error = comparison.error();
        if (result.error <= comparison.tolerance) continue;
        if (result.role == "ours") fail("our own error is " + std::to_string(result.error));
        result.role = "inexact";
    }
    for (const Contender &yardstick : comparison.yardsticks) results.push_back({yardstick, "yardstick"});
    time_in_turns(results);
    report(comparison, results);
}

bool we_use_avx2() { return !strcmp(vimage_simd_level(), "avx2"); }

bool peers_use_avx2() { return capped() || !__builtin_cpu_supports("avx512f"); }

void ok(vImage_Error error) {
    if (error != kvImageNoError) fail("vImage error " + std::to_string(error));
}

void ipp_ok(IppStatus status) {
    if (status < ippStsNoErr) fail(ippGetStatusString(status));
}

Contender memcpy_of(size_t traffic) {
    Image<uint8_t> from(1, traffic / 2, 1), to(1, traffic / 2, 1);
    return {"memcpy", [=] { memcpy(to.data, from.data, to.bytes()); }};
}

int main(int count, char **arguments) {
    filter = count > 1 ? arguments[1] : "";
    if (!we_use_avx2() && strcmp(vimage_simd_level(), "avx512")) fail("the comparison needs AVX2 or AVX-512");
    limit_peers_to_one_thread_and_our_cap();
    curves();
    transforms();
    conversions();
    packed();
    converters();
    layouts();
    filters();
    geometry();
    warps();
    pixel_table();
    filter_table();
    geometry_table();
    video_table();
    tiling();
}
