/* Usage: PROGRAM CASE RESULTS. Exits with 0 if the results are those of the case. */
#include <masoracle/compare.h>
#include <masref/masref.h>

int main(int argc, char **argv)
{
    mas_messages messages = {0};
    mas_verdict verdict = {0};
    if (argc != 3 || mas_compare_files(argv[1], argv[2], mas_default_tolerance(), &verdict,
                                       &messages) != MAS_OK) {
        fprintf(stderr, "%s\n", messages.error);
        return 2;
    }
    bool passed = mas_verdict_passed(&verdict);
    printf("masref %s: %s\n", mas_version(), passed ? "pass" : "fail");
    mas_verdict_free(&verdict);
    return passed ? 0 : 1;
}
