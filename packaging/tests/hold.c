/* hold FILE read|write MILLISECONDS: keeps a file open as a DNC program or a sender does, so that it cannot be renamed. */
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    DWORD access = argv[2][0] == 'w' ? GENERIC_WRITE : GENERIC_READ;
    if (CreateFileA(argv[1], access, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL) == INVALID_HANDLE_VALUE) return 1;
    puts("held");
    fflush(stdout);
    /* With no time, it is held until standard input ends. */
    if (atoi(argv[3]) > 0) Sleep(atoi(argv[3]));
    else getchar();
    return 0;
}
