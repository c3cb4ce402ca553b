/* Small profiles that Little CMS makes, as bytes that a test can then change. */
#ifndef MADE_H
#define MADE_H

#include "../apple/formats.h"
#include <lcms2.h>

typedef struct {
    uint8_t bytes[1 << 16];
    cmsUInt32Number size;
} Saved;

static inline CGColorSpaceRef space_of(const void *bytes, size_t size) {
    CFDataRef data = CFDataCreate(NULL, bytes, (CFIndex)size);
    CGColorSpaceRef space = CGColorSpaceCreateWithICCData(data);
    CFRelease(data);
    return space;
}

/* Closes the profile. */
static inline Saved saved(cmsHPROFILE profile) {
    Saved result = {{0}, 0};
    CHECK(cmsSaveProfileToMem(profile, NULL, &result.size) && result.size <= sizeof result.bytes);
    CHECK(cmsSaveProfileToMem(profile, result.bytes, &result.size) && cmsCloseProfile(profile));
    return result;
}

static inline size_t number_at(const uint8_t *bytes) {
    return (size_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

/* A tag's name, offset and size in the directory, or null. */
static inline uint8_t *entry_of(uint8_t *profile, const char *name) {
    for (size_t i = 0; i < number_at(profile + 128); i++)
        if (!memcmp(profile + 132 + 12 * i, name, 4)) return profile + 132 + 12 * i;
    return NULL;
}

static inline uint8_t *tag_of(uint8_t *profile, const char *name) { return profile + number_at(entry_of(profile, name) + 4); }

#endif
