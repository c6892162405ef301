#include "masref/harvest_rule.h"

#include <math.h>

mas_status mas_harvest_rule_check(const mas_harvest_rule *rule, const char *path,
                                  mas_messages *messages)
{
    if (rule->given && rule->limit > rule->trigger) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s.limit: expected at most trigger (%.12g), found %.12g", path,
                        rule->trigger, rule->limit);
    }
    if (rule->given && rule->f_min > rule->f) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s.f_min: expected at most f (%.12g), found %.12g", path, rule->f,
                        rule->f_min);
    }
    return MAS_OK;
}

double mas_harvest_rule_f(const mas_harvest_rule *rule, double spawners, double unfished)
{
    double stock = spawners;
    if (rule->biomass == MAS_RULE_RELATIVE) {
        stock = unfished > 0.0 ? spawners / unfished : 0.0;
    }
    if (stock >= rule->trigger) {
        return rule->f;
    }
    if (stock <= rule->limit) {
        return rule->f_min;
    }
    return rule->f_min +
           (rule->f - rule->f_min) * (stock - rule->limit) / (rule->trigger - rule->limit);
}

/* fmin and fmax pass over a limit that is NaN. */
double mas_harvest_rule_catch(const mas_harvest_rule *rule, double at_f, double year_before)
{
    double allowed = at_f;
    if (year_before > 0.0) {
        allowed = fmax(allowed, year_before * (1.0 - rule->max_change));
        allowed = fmin(allowed, year_before * (1.0 + rule->max_change));
    }
    return fmin(allowed, rule->max_catch);
}
