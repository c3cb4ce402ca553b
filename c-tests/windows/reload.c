/* Loads the DLL, tiles and unloads it, again and again. Nothing here imports it. */
#include "../tiled_work.h"
#include <windows.h>

int main(void) {
    for (int round = 0; round < 30; round++) {
        HMODULE library = LoadLibraryA("vimage.dll");
        CHECK(library);
        tiled_work((GammaCall)(void (*)(void))GetProcAddress(library, "vImagePiecewiseGamma_PlanarF"), kvImageNoFlags);
        CHECK(FreeLibrary(library));
    }
    return 0;
}
