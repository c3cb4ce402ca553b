/* The pool does not keep the process alive once the main thread has ended. */
#include "../tiled_work.h"
#include <windows.h>

int main(int count, char **arguments) {
    if (count > 1) {
        CHECK(!_putenv("VIMAGE_THREADS=3"));
        for (int round = 0; round < 5; round++) tiled_work(vImagePiecewiseGamma_PlanarF, kvImageNoFlags);
        ExitThread(0);
    }
    char program[MAX_PATH], command[] = "child work";
    STARTUPINFOA startup = {.cb = sizeof startup};
    PROCESS_INFORMATION child;
    DWORD status = 1;
    CHECK(arguments && GetModuleFileNameA(NULL, program, sizeof program));
    CHECK(CreateProcessA(program, command, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &child));
    if (WaitForSingleObject(child.hProcess, 60000) != WAIT_OBJECT_0) TerminateProcess(child.hProcess, 1);
    CHECK(GetExitCodeProcess(child.hProcess, &status) && status == 0);
    return 0;
}
