/* A harvest control rule: from spawning biomass to F, and limits on the catch that follows
 * (SDD 3.2.4.4.6). A block of the case holds one through a row with
 * `.block = &mas_harvest_rule_block` (io/fields.h). */
#ifndef MASREF_HARVEST_RULE_H
#define MASREF_HARVEST_RULE_H

#include <stdbool.h>

#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_RULE_RELATIVE, /* spawning biomass as a share of the unfished */
    MAS_RULE_ABSOLUTE
} mas_rule_scale;

typedef struct {
    bool given;
    double f, f_min;       /* on the reference-point grid */
    double trigger, limit; /* F falls in a straight line from the first to the second */
    mas_rule_scale biomass;
    double max_change, max_catch; /* NaN for no such limit */
} mas_harvest_rule;

/* The rules that tie its fields together. `path` is the block's, for the message. */
mas_status mas_harvest_rule_check(const mas_harvest_rule *rule, const char *path,
                                  mas_messages *messages);

/* The F for a spawning biomass. `unfished` is used only on the relative scale. */
double mas_harvest_rule_f(const mas_harvest_rule *rule, double spawners, double unfished);

/* The catch at that F, held within `max_change` of the year before's and then below `max_catch`.
 * A fishery that took nothing the year before may reopen at any catch. */
double mas_harvest_rule_catch(const mas_harvest_rule *rule, double at_f, double year_before);

#ifdef __cplusplus
}
#endif

#endif
