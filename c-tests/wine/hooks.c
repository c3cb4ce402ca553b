/* A plug-in whose first tiled call is made as it is unloaded. */
#include "../tiled_work.h"
#include <windows.h>

BOOL WINAPI DllMain(HINSTANCE self, DWORD reason, void *reserved) {
    (void)self, (void)reserved;
    for (int round = 0; round < 3 && reason == DLL_PROCESS_DETACH; round++)
        tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
    return TRUE;
}
