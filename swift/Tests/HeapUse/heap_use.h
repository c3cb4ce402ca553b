/* Swift's Glibc module lacks <malloc.h>. */
#include <malloc.h>

static inline long heap_bytes_in_use(void) { return (long)(mallinfo2().uordblks + mallinfo2().hblkhd); }
