// IPP's general lookup, prepared for one or four tables of 256 bytes.
#pragma once

#include "compare.hpp"
#include <numeric>

class IppLut {
    std::vector<uint8_t> memory;

  public:
    explicit IppLut(const std::vector<const uint8_t *> &tables) {
        std::vector<Ipp32s> levels(257), values[4];
        std::iota(levels.begin(), levels.end(), 0);
        const Ipp32s *value_lists[4], *level_lists[4];
        int counts[4] = {257, 257, 257, 257}, bytes;
        for (size_t i = 0; i < tables.size(); i++) {
            values[i].assign(tables[i], tables[i] + 256);
            values[i].push_back(0);
            value_lists[i] = values[i].data(), level_lists[i] = levels.data();
        }
        IppChannels channels = tables.size() == 1 ? ippC1 : ippC4;
        ipp_ok(ippiLUT_GetSize(ippNearest, ipp8u, channels, {W, H}, counts, &bytes));
        memory.resize(size_t(bytes));
        ipp_ok(ippiLUT_Init_8u(ippNearest, channels, {W, H}, value_lists, level_lists, counts, spec()));
    }

    IppiLUT_Spec *spec() { return reinterpret_cast<IppiLUT_Spec *>(memory.data()); }
};
