/* Usage: random_cases COUNT COMMAND. Writes 0.json, 1.json, ... into the present folder. If
 * MASREF_WITHOUT is set, the cases do without the features that it names, like "discards,pulse". */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masoracle/random_case.h"
#include "masref/case_io.h"

int main(int argc, char **argv)
{
    unsigned long count = argc == 3 ? strtoul(argv[1], NULL, 10) : 0;
    unsigned features = MAS_EVERY_FEATURE;
    for (char *name = getenv("MASREF_WITHOUT"); name != NULL && *name != '\0';) {
        const size_t length = strcspn(name, ",");
        for (mas_feature feature = 0; feature < MAS_FEATURES; feature++) {
            const char *known = mas_feature_names[feature];
            if (strlen(known) == length && strncmp(name, known, length) == 0) {
                features &= ~(1U << feature);
            }
        }
        name += length + (name[length] == ',');
    }
    if (count > 0 && strcmp(argv[2], "run") != 0) {
        /* The R reference points and forecasts do without these. */
        features &= ~(MAS_FEATURE(PULSE) | MAS_FEATURE(ITERATE));
    }
    for (unsigned long seed = 0; seed < count; seed++) {
        mas_messages messages = {0};
        mas_case *model = NULL;
        char path[32];
        snprintf(path, sizeof path, "%lu.json", seed);
        bool written = mas_random_case(seed, features, &model, &messages) == MAS_OK &&
                       mas_case_write(model, path, &messages) == MAS_OK;
        mas_case_free(model);
        if (!written) {
            fprintf(stderr, "%s\n", messages.error);
            return 1;
        }
    }
    return count == 0;
}
