/* Runs a fuzz target once on each file named, without libFuzzer. */
#include <stdio.h>

#include "fuzz.h"

int main(int argc, char **argv)
{
    static uint8_t data[1U << 20U];
    for (int i = 1; i < argc; i++) {
        puts(argv[i]);
        fflush(stdout);
        FILE *stream = fopen(argv[i], "rb");
        require(stream != NULL);
        const size_t size = fread(data, 1, sizeof data, stream);
        require(feof(stream) && fclose(stream) == 0);
        LLVMFuzzerTestOneInput(data, size);
    }
    return argc < 2;
}
