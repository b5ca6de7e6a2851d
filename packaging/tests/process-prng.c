/* Wine 8 has no bcryptprimitives.dll, from which Rust takes its random numbers. This stands in for it in the tests. */
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T length) {
    return RtlGenRandom(data, (ULONG)length);
}
