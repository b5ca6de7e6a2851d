/* Stands in for schtasks.exe, as Wine's starts no task: notes its arguments, and keeps the task that it is given. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

int main(int argc, char **argv) {
    FILE *calls = fopen("schtasks.txt", "a");
    for (int i = 1; i < argc; i++) {
        fprintf(calls, i + 1 < argc ? "%s|" : "%s\n", argv[i]);
        if (strcmp(argv[i - 1], "/xml") == 0) CopyFileA(argv[i], "task.xml", FALSE);
    }
    fclose(calls);
    return getenv("SCHTASKS_REFUSES") != NULL;
}
