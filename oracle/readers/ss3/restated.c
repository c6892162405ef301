/* Inputs of recruitment that the report states twice. One statement is held against the other. */
#include "readers/ss3/parts.h"

static mas_figure curve_parameter(mas_auditor *audit, mas_claim *claim)
{
    const mas_ss3_recruitment *recruitment = &mas_ss3_of(audit)->recruitment;
    const char *item = mas_table_text(audit->table, claim->row->index[MAS_ITEM]);
    if (mas_ss3_is(item, "steepness|sigmaR")) {
        return mas_ss3_printed(
            audit, mas_ss3_is(item, "sigmaR") ? recruitment->sigma : recruitment->steepness,
            "PARAMETERS");
    }
    mas_figure r0 = mas_ss3_printed(audit, recruitment->r0, "SPAWN_RECRUIT");
    mas_show_input(audit, "virgin recruits", 0, claim->at, r0.value);
    claim->formula = "the parameter is the log of the virgin recruits";
    return from_both(r0, r0, log(r0.value), r0.error / r0.value);
}

static bool settle_together(const mas_ss3_population *one, const mas_ss3_population *other)
{
    return one->pattern == other->pattern && one->settlement == other->settlement;
}

static mas_figure recruit_share(mas_auditor *audit, mas_claim *claim)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_cell at = mas_ss3_in(ss3, claim->at, MAS_SS3_VIRGIN);
    mas_figure share = exact(0.0);
    for (at.population = 0; at.population < ss3->population_count; at.population++) {
        if (settle_together(&ss3->populations[at.population],
                            &ss3->populations[claim->at.population])) {
            share = sum(share, mas_ss3_recruit_share(audit, at));
        }
    }
    return share;
}

const mas_row_rule mas_ss3_restated_rules[] = {
    {{"stock_recruit_parameter", MAS_BY_ITEM, MAS_NOT_SUMMED, "", "A parameter of the curve",
      .topic = MAS_TOPIC_RECRUITMENT},
     MAS_CHECK_RECRUITMENT,
     "SPAWN_RECRUIT has the value that PARAMETERS has",
     curve_parameter},
    {{"recruit_share", MAS_PER_GROUP, MAS_NOT_SUMMED, "share",
      "The share of recruits of one sex, growth pattern and settlement, over its platoons",
      .topic = MAS_TOPIC_RECRUITMENT},
     MAS_CHECK_RECRUITMENT,
     "the share is that of the virgin recruits in NUMBERS_AT_AGE",
     recruit_share},
    {.about.name = NULL}};

/* The first line of a section whose second word is a label. */
static const mas_ss3_line *labelled(const mas_ss3_section *section, const char *label)
{
    for (const mas_ss3_line *line = section == NULL ? NULL : section->title;
         line != NULL && line < section->end; line++) {
        if (mas_ss3_is(mas_ss3_word(line, 1), label) && !isnan(mas_ss3_peek(line, 0))) {
            return line;
        }
    }
    return NULL;
}

static void add_parameters(mas_ss3 *ss3, mas_program_rows *rows)
{
    const char *quantity = "stock_recruit_parameter";
    const mas_ss3_section *parameters = mas_ss3_section_named(&ss3->text, "PARAMETERS");
    const mas_ss3_section *curve = mas_ss3_section_named(&ss3->text, "SPAWN_RECRUIT");
    const mas_cell at = {0};
    if (parameters == NULL || curve == NULL || ss3->recruitment.function == 0 ||
        ss3->curve_varies) {
        return;
    }
    mas_ss3_check(rows, quantity, 0, at, "log R0",
                  mas_ss3_value_of(ss3, labelled(parameters, "SR_LN(R0)"), 2));
    mas_ss3_check(rows, quantity, 0, at, "sigmaR",
                  mas_ss3_value_of(ss3, labelled(curve, "sigmaR"), 0));
    if (labelled(parameters, "SR_BH*") != NULL) {
        const mas_ss3_line *first = mas_ss3_line_starting(curve, "steepness:");
        mas_ss3_check(rows, quantity, 0, at, "steepness",
                      mas_ss3_value_of(ss3,
                                       first != NULL ? first : labelled(curve, "steep|steepness"),
                                       first != NULL));
    }
}

static void add_share(mas_ss3 *ss3, mas_program_rows *rows, const mas_ss3_line *header,
                      const mas_ss3_line *row)
{
    static const char *const columns[] = {"Frac/sex|recr_dist_F", "recr_dist_M"};
    mas_ss3_population named = {
        .pattern = mas_ss3_label(&ss3->text, row, mas_ss3_column(header, MAS_SS3_PATTERN),
                                 "growth pattern", 1, MAS_SS3_MOST_MORPHS),
        .settlement = (int)mas_ss3_peek(row, mas_ss3_column(header, "settle_timing#"))};
    mas_cell at = {
        .area = mas_ss3_position(ss3, row, mas_ss3_column(header, "Area"), "area", ss3->areas)};
    while (at.population < ss3->population_count &&
           !settle_together(&ss3->populations[at.population], &named)) {
        at.population++;
    }
    for (; at.sex < ss3->sexes && at.sex < 2 && at.population < ss3->population_count; at.sex++) {
        mas_ss3_check(rows, "recruit_share", MAS_PER_GROUP, at, NULL,
                      mas_ss3_value_of(ss3, row, mas_ss3_column(header, columns[at.sex])));
    }
}

void mas_ss3_add_restated_rows(mas_ss3 *ss3, mas_program_rows *rows)
{
    add_parameters(ss3, rows);
    mas_ss3_table table = mas_ss3_table_with(mas_ss3_section_named(&ss3->text, "RECRUITMENT_DIST"),
                                             "settle_timing#", "Time_w/in_seas");
    for (const mas_ss3_line *row = table.first;
         row != table.end && ss3->tables[MAS_SS3_NUMBERS].rows != NULL && !ss3->changes_sex;
         row++) {
        add_share(ss3, rows, table.header, row);
    }
}
