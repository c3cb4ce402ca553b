/* No thread may be left to run in a plug-in's unmapped code. */
#include "../check.h"
#include <windows.h>

int main(void) {
    CHECK(!_putenv("VIMAGE_THREADS=3"));
    HMODULE plugin = LoadLibraryA("hooks.dll");
    CHECK(plugin && FreeLibrary(plugin));
    Sleep(300);
    return 0;
}
