/* Making each choice of the catalogue in the case at hand. */
#include "diagnose/choices.h"

#include <stdio.h>
#include <string.h>

#include "audit/program.h"
#include "masref/case_io.h"
#include "masref/text.h"

const mas_choice *const mas_choice_lists[] = {mas_case_choices, mas_ogive_choices,
                                              mas_recruitment_choices, mas_statistic_choices, NULL};

/* More gears or components than this are not tried one by one. */
enum {
    MOST_APART = 12
};

double mas_to_decimals(double value, int decimals)
{
    double scale = pow(10.0, decimals);
    return round(value * scale) / scale;
}

static const char *pointer_to(const mas_offers *offers, const char *key)
{
    return mas_pool_words(&offers->audit->pool, "%s/%s", offers->block, key);
}

const cJSON *mas_field_item(const mas_offers *offers, const char *key)
{
    char pointer[MAS_MESSAGE_SIZE];
    snprintf(pointer, sizeof pointer, "%s/%s", offers->block, key);
    return mas_item_at(offers->document, pointer);
}

static bool names_key(const cJSON *item, const char *key)
{
    const char *dot = cJSON_IsString(item) ? strrchr(item->valuestring, '.') : NULL;
    bool named = dot != NULL && strcmp(dot + 1, key) == 0;
    for (item = item == NULL ? NULL : item->child; item != NULL && !named; item = item->next) {
        named = names_key(item, key);
    }
    return named;
}

bool mas_is_named_elsewhere(const mas_offers *offers, const char *key)
{
    static const char *const lists[] = {"/links", "/priors", "/penalties", "/estimate"};
    const char *last = strrchr(key, '/') != NULL ? strrchr(key, '/') + 1 : key;
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        if (names_key(mas_item_at(offers->document, lists[i]), last)) {
            return true;
        }
    }
    return false;
}

static void add_change(mas_offers *offers, const char *key, const char *value, bool if_absent)
{
    mas_change *change = mas_pool_take(&offers->audit->pool, 1, sizeof *change);
    if (change == NULL) {
        return;
    }
    *change = (mas_change){pointer_to(offers, key), value, if_absent, NULL};
    if (offers->changes == NULL) {
        offers->changes = change;
    } else {
        offers->last_change->next = change;
    }
    offers->last_change = change;
    const char *overridden = offers->choice->overrides;
    if (overridden != NULL && offers->stated == NULL &&
        mas_field_item(offers, overridden) != NULL) {
        offers->stated = pointer_to(offers, overridden);
    }
}

void mas_set_field(mas_offers *offers, const char *key, const char *value)
{
    const cJSON *item = mas_field_item(offers, key);
    const char *present = item == NULL ? NULL : mas_json_line(item, &offers->audit->pool);
    if (present == value || (present != NULL && value != NULL && strcmp(present, value) == 0)) {
        return;
    }
    /* What names a parameter needs it to stay, and in its shape. */
    bool reshaped = item != NULL && (value == NULL || cJSON_IsObject(item) != (*value == '{'));
    offers->refused = offers->refused || (reshaped && mas_is_named_elsewhere(offers, key));
    add_change(offers, key, value, false);
}

void mas_set_number(mas_offers *offers, const char *key, double value)
{
    char text[MAS_NUMBER_SIZE];
    mas_set_field(offers, key,
                  mas_pool_words(&offers->audit->pool, "%s", mas_format_number(value, text)));
}

void mas_set_item(mas_offers *offers, const char *key, cJSON *item)
{
    mas_set_field(offers, key, mas_json_line(item, &offers->audit->pool));
    cJSON_Delete(item);
}

static void fill_numbers(cJSON *item, const double **next)
{
    if (cJSON_IsNumber(item)) {
        cJSON_SetNumberValue(item, **next);
        (*next)++;
    }
    for (cJSON *member = item->child; member != NULL; member = member->next) {
        fill_numbers(member, next);
    }
}

void mas_set_like(mas_offers *offers, const char *key, const char *like, const double *values)
{
    cJSON *item = cJSON_Duplicate(mas_field_item(offers, like), true);
    if (item != NULL) {
        fill_numbers(item, &values);
    }
    mas_set_item(offers, key, item);
}

void mas_spell_out(mas_offers *offers, const char *key, const char *value)
{
    if (mas_field_item(offers, key) == NULL) {
        add_change(offers, key, value, true);
    }
}

static void offer_in(mas_offers *offers, const char *block)
{
    const mas_choice *choice = offers->choice;
    offers->block = block;
    if (choice->applies != NULL && !choice->applies(offers)) {
        return;
    }
    if (choice->offer != NULL) {
        choice->offer(offers);
    } else if (mas_is_solved_for(choice)) {
        mas_set_number(offers, choice->key, offers->number);
    } else if (choice->absent == NULL || strcmp(choice->absent, choice->value) != 0 ||
               mas_field_item(offers, choice->key) != NULL) {
        mas_set_field(offers, choice->key, choice->value);
    }
}

/* The changes since the last call, as a cause. */
static mas_offer *finish(mas_offers *offers)
{
    const mas_choice *choice = offers->choice;
    mas_offer *offer = offers->changes == NULL || offers->refused
                           ? NULL
                           : mas_pool_take(&offers->audit->pool, 1, sizeof *offer);
    if (offer != NULL) {
        *offer = (mas_offer){{choice->name, choice->check, choice->words, .edit = offers->changes},
                             choice,
                             .number = offers->number,
                             .stated = offers->stated};
    }
    offers->changes = NULL;
    offers->stated = NULL;
    offers->refused = false;
    return offer;
}

static bool same_changes(const mas_change *one, const mas_change *other)
{
    for (; one != NULL && other != NULL; one = one->next, other = other->next) {
        if (strcmp(one->pointer, other->pointer) != 0 ||
            strcmp(one->value != NULL ? one->value : "",
                   other->value != NULL ? other->value : "") != 0) {
            return false;
        }
    }
    return one == other;
}

/* Two forms of a choice often come to the same, and are then listed once. */
static void list(mas_offers *offers)
{
    mas_offer *offer = finish(offers);
    mas_offer **link = &offers->first;
    for (; *link != NULL && offer != NULL; link = &(*link)->next) {
        if (!mas_is_solved_for(offer->choice) &&
            same_changes((*link)->cause.edit, offer->cause.edit)) {
            return;
        }
    }
    *link = offer != NULL ? offer : *link;
}

/* The whole case's block is "". */
static void offer_in_case(mas_offers *offers)
{
    mas_pool *pool = &offers->audit->pool;
    mas_choice_scope scope = offers->choice->scope;
    if (scope == MAS_IN_CASE) {
        offer_in(offers, "");
        return;
    }
    for (size_t i = 0; i < offers->model->population_count; i++) {
        offers->population = &offers->model->populations[i];
        offers->ogive = &offers->population->maturity;
        offer_in(offers, mas_pool_words(pool, "/populations/%zu%s", i,
                                        scope == MAS_IN_OGIVES ? "/maturity" : ""));
    }
    offers->population = NULL;
}

static void list_in_gears(mas_offers *offers)
{
    const mas_case *model = offers->model;
    mas_pool *pool = &offers->audit->pool;
    size_t count = mas_gear_count(model);
    for (size_t i = 0; i < count; i++) {
        bool fishes = i < model->fleet_count;
        const char *block = mas_pool_words(pool, fishes ? "/fleets/%zu" : "/surveys/%zu",
                                           fishes ? i : i - model->fleet_count);
        offers->gear = mas_case_gear(model, i);
        if (offers->choice->scope == MAS_IN_GEARS) {
            offer_in(offers, block);
        } else {
            offers->ogive = &offers->gear->selectivity;
            offer_in(offers, mas_pool_words(pool, "%s/selectivity", block));
            offers->ogive = &offers->gear->retention;
            offer_in(offers, mas_pool_words(pool, "%s/retention", block));
        }
        if (count <= MOST_APART || i + 1 == model->fleet_count || i + 1 == count) {
            list(offers);
        }
    }
    offers->gear = NULL;
}

static void list_in_terms(mas_offers *offers)
{
    const mas_observation_settings *settings = &offers->model->observations;
    for (size_t i = 0; i < settings->component_count; i++) {
        offers->component = &settings->components[i];
        offer_in(offers, mas_pool_words(&offers->audit->pool, "/observations/components/%zu", i));
        if (settings->component_count <= MOST_APART || i + 1 == settings->component_count) {
            list(offers);
        }
    }
    offers->component = NULL;
    const struct {
        const char *block;
        const mas_deviation_term *term;
        size_t deviations;
    } terms[] = {{"/observations/recruitment_deviations", &settings->recruitment_deviations,
                  offsetof(mas_population, recruitment.deviations.given)},
                 {"/observations/initial_deviations", &settings->initial_deviations,
                  offsetof(mas_population, initial.deviations.given)},
                 {"/observations/survival_deviations", &settings->survival_deviations,
                  offsetof(mas_population, survival.deviations.given)}};
    for (size_t i = 0; i < sizeof terms / sizeof *terms; i++) {
        bool given = false;
        for (size_t one = 0; one < offers->model->population_count; one++) {
            given = given || ((const char *)&offers->model->populations[one])[terms[i].deviations];
        }
        offers->term = terms[i].term;
        if (given) {
            offer_in(offers, terms[i].block);
            list(offers);
        }
    }
    offers->term = NULL;
}

double mas_number_near(const mas_choice *choice, double number)
{
    number = fmin(fmax(number, choice->low), choice->high);
    return choice->nearest != NULL ? choice->nearest(number) : number;
}

const mas_offer *mas_offer_at(mas_offers *offers, const mas_choice *choice, double number)
{
    offers->choice = choice;
    offers->number = mas_number_near(choice, number);
    offer_in_case(offers);
    return finish(offers);
}

/* The objective and the reference points change nothing that comes before them. */
static bool can_matter(const mas_offers *offers, const mas_choice *choice)
{
    switch (choice->check) {
    case MAS_CHECK_LIKELIHOOD:
        return offers->model->observations.given && (offers->failing & 1U << MAS_CHECK_LIKELIHOOD);
    case MAS_CHECK_REFERENCE_POINTS:
        return offers->failing & (1U << MAS_CHECK_REFERENCE_POINTS | 1U << MAS_CHECK_FORECAST);
    default:
        return true;
    }
}

static void list_choice(mas_offers *offers, const mas_choice *choice)
{
    offers->choice = choice;
    offers->number = 0.5 * (choice->low + choice->high);
    if (choice->scope != MAS_IN_GEARS && choice->scope != MAS_IN_TERMS) {
        offer_in_case(offers);
        list(offers);
    }
    if (choice->scope == MAS_IN_GEARS || choice->scope == MAS_IN_OGIVES) {
        list_in_gears(offers);
    }
    if (choice->scope == MAS_IN_TERMS) {
        list_in_terms(offers);
    }
}

void mas_offers_open(mas_offers *offers, mas_auditor *audit)
{
    *offers = (mas_offers){audit, .model = audit->options.model};
    /* A case that a reader made is not the user's to edit. */
    if (offers->model == NULL || mas_program_of(audit) != NULL) {
        return;
    }
    offers->document = mas_case_document(offers->model);
    audit->pool.failed = audit->pool.failed || offers->document == NULL;
    for (size_t i = 0; i < audit->table->count; i++) {
        offers->failing |= (audit->judged[i].state == MAS_ROW_FAILED) << audit->judged[i].check;
    }
    for (const mas_choice *const *choices = mas_choice_lists; *choices != NULL; choices++) {
        for (const mas_choice *choice = *choices; choice->name != NULL; choice++) {
            if (!audit->pool.failed && can_matter(offers, choice)) {
                list_choice(offers, choice);
            }
        }
    }
}

void mas_offers_free(mas_offers *offers)
{
    cJSON_Delete(offers->document);
}
