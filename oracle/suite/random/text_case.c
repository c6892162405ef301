/* The parts of a random case that the R programs' input holds (docs/r-input.md). */
#include <string.h>

#include "masref/r_input.h"
#include "suite/random/draw.h"

static void draw_settings(const mas_draw *draw, cJSON *document)
{
    const bool is_2018 = draw->text == MAS_CONVENTIONS_R2018;
    cJSON_AddStringToObject(document, "conventions", is_2018 ? "r2018" : "r2021");
    mas_add_iteration(document);
    const size_t first = (size_t)draw->first_age + draw->length[MAS_AGE] - (is_2018 ? 0 : 1);
    mas_draw_plus_ages(draw, document, first);
}

static bool grows_by(const cJSON *population, const char *curve)
{
    const cJSON *model = cJSON_GetObjectItem(cJSON_GetObjectItem(population, "growth"), "model");
    return model == NULL /* out of memory */ || strcmp(model->valuestring, curve) == 0;
}

/* A plain population, drawn again until it has the case's growth curve. */
static void draw_population(const mas_draw *draw, cJSON *list, size_t position, const char *curve)
{
    cJSON *population = NULL;
    do {
        cJSON_DeleteItemFromArray(list, (int)position);
        population = mas_add_named(list, "stock", position);
        mas_draw_population(draw, population);
    } while (!grows_by(population, curve));
    cJSON_DeleteItemFromObject(cJSON_GetObjectItem(population, "maturity"), "rescale");
    cJSON_DeleteItemFromObject(population, "movement");
    bool open[MAS_DRAWN_AREAS * MAS_DRAWN_AREAS];
    for (size_t i = 0; i < sizeof open / sizeof *open; i++) {
        open[i] = true;
    }
    mas_draw_matrix(draw, population, "movement", open, 0);
}

/* The gears of one kind in an area share their time. */
static void draw_gears(const mas_draw *draw, cJSON *list, bool fleets)
{
    const cJSON *times[MAS_DRAWN_AREAS] = {0};
    const size_t count = 1 + mas_draw_below(draw, 3);
    for (size_t position = 0; position < count && list != NULL; position++) {
        cJSON *gear = mas_add_named(list, fleets ? "fleet" : "survey", position);
        const size_t area = mas_draw_below(draw, draw->length[MAS_AREA]);
        cJSON_AddStringToObject(gear, "area", mas_draw_area_name(area));
        if (times[area] == NULL) {
            mas_draw_time(draw, gear, "time", MAS_BY_POPULATION, false);
            times[area] = cJSON_GetObjectItem(gear, "time");
        } else {
            mas_attach(gear, "time", cJSON_Duplicate(times[area], true));
        }
        mas_draw_ogive(draw, gear, "selectivity", MAS_BY_POPULATION | MAS_BY_SEX);
        cJSON *selectivity = cJSON_GetObjectItem(gear, "selectivity");
        cJSON_DeleteItemFromObject(selectivity, "rescale");
        cJSON_AddTrueToObject(selectivity, "rescale");
        if (fleets) {
            mas_draw_parameter(draw, gear, "initial_f", 0.01, 0.15, 0, 0);
            mas_draw_parameter(draw, gear, "f", 0.02, 0.5, MAS_BY_YEAR, 0);
        } else {
            cJSON_AddNumberToObject(gear, "catchability", MAS_R_CATCHABILITY);
        }
    }
}

void mas_draw_text_case(const mas_draw *draw, cJSON *document)
{
    draw_settings(draw, document);
    /* One curve for all populations, as in each of the authors' files. */
    const char *curve = draw->text == MAS_CONVENTIONS_R2021 && mas_draw_chance(draw, 0.5)
                            ? "von_bertalanffy"
                            : "modified_von_bertalanffy";
    cJSON *populations = cJSON_AddArrayToObject(document, "populations");
    for (size_t position = 0; position < draw->length[MAS_POPULATION]; position++) {
        draw_population(draw, populations, position, curve);
    }
    draw_gears(draw, cJSON_AddArrayToObject(document, "fleets"), true);
    draw_gears(draw, cJSON_AddArrayToObject(document, "surveys"), false);
}
