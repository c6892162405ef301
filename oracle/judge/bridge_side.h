/* One of the two assessments of a bridge: its totals, and what they measure. */
#ifndef MASORACLE_BRIDGE_SIDE_H
#define MASORACLE_BRIDGE_SIDE_H

#include "masoracle/bridge.h"
#include "masoracle/grain.h"

typedef struct {
    const char *name;
    const mas_table *table; /* a program's summary, a case's run, or the user's tables */
    bool is_summary;
    int first_year, last_year; /* the first is the greater if it has none */
    int year_shift;            /* how much later those are than its table's */

    /* NULL, or NaN, for what it does not say. */
    const char *f_measure, *point_measure, *spawning_measure;
    double recruit_age;
    mas_units units;

    const char *spawners_sex;
    mas_span f_ages; /* if given, its F is made from F at these ages */
    bool is_f_apical;
    bool has_whole_catch; /* every fleet's, by weight */
    mas_grain *grain;
    mas_table renamed, scratch;
    mas_pool pool;
} mas_bridge_side;

/* A reading with a case, and no program, has its run as its table. `other` is the side opposite.
 * Free it whatever the status. */
mas_status mas_bridge_side_open(mas_bridge_side *side, const char *name, const mas_reading *reading,
                                const mas_reading *other, mas_messages *messages);
void mas_bridge_side_free(mas_bridge_side *side);

/* The whole stock's value; its match is below MAS_EXACT if there is none. */
mas_found mas_bridge_total(mas_bridge_side *side, const char *quantity, mas_key key);

/* What a value in one unit is multiplied by to be in another; NaN if that is not known. */
double mas_unit_factor(const char *from, const char *to);

/* bridge.c. The first reading is the expected one. */
mas_status mas_bridge_readings(const mas_reading *const readings[2], mas_bridge_options options,
                               mas_bridge *bridge, mas_verdict *verdict, mas_messages *messages);

#endif
