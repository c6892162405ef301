/* What a name means in one table, from --read, the heading, the file's name and the case. Values
 * play no part, so no reading is chosen because it passes. */
#include <string.h>

#include "readers/tables/tables.h"

typedef struct {
    const mas_sheet *sheet;
    mas_tables *all;
    const mas_naming *naming;
    const mas_usual_name *name;
    const char *column; /* that --read would name to change the quantity; NULL for the file */
    bool ruled;         /* --read gave the quantity */
    const mas_quantity *about;
    unsigned keyed;
    const char *why[MAS_AXES]; /* of a label that the heading does not show */
    mas_meaning *meaning;
} question;

const mas_usual_name *mas_file_holds(const mas_sheet *sheet)
{
    if (sheet->is_long) {
        return NULL;
    }
    return sheet->rule.says.name != NULL ? sheet->rule.says.name
                                         : (sheet->title.understood ? sheet->title.name : NULL);
}

const char *mas_choices(const mas_sheet *sheet, const char *column, const char *list,
                        const char *but)
{
    const char *words = "";
    for (const char *one = NULL; (one = mas_next_in_list(&sheet->all->lexicon, &list)) != NULL;) {
        if (but == NULL || strcmp(one, but) != 0) {
            words = mas_text(sheet->all, "%s%s %s", words, *words != '\0' ? " or" : "",
                             mas_advice(sheet, column, one));
        }
    }
    return words;
}

static mas_status refuse(const question *work, const char *what, const char *choices)
{
    return mas_fail(work->all->messages, MAS_BAD_INPUT,
                    "%s: %s \"%s\" %s; say which with%s, or leave it out with %s",
                    work->sheet->path, work->column != NULL ? "the name" : "the file's name",
                    work->column != NULL ? work->column : work->sheet->name, what, choices,
                    mas_advice(work->sheet, work->column, "skip"));
}

static void leave_unchecked(const question *work, const char *label, const char *why)
{
    work->meaning->quantity = NULL;
    work->meaning->label = label;
    work->meaning->words = mas_text(work->all, "not checked: %s", why);
}

static bool is_open(const question *work, mas_axis axis)
{
    return work->meaning->index[axis] == NULL && !(work->keyed & (1U << axis));
}

static bool is_by_f(const question *work)
{
    return work->sheet->by_f && (work->keyed & MAS_BY_ITEM);
}

static void set_label(question *work, mas_axis axis, const char *label, const char *why)
{
    work->meaning->index[axis] = label;
    work->why[axis] = why;
}

/* Whether a gear is of the kind that takes a quantity. One that is not known may be. */
static bool gear_suits(const question *work, const char *label)
{
    const mas_case *model = work->all->model;
    const char *quantity = work->about != NULL ? work->about->name : "";
    for (size_t gear = 0; model != NULL && gear < mas_gear_count(model); gear++) {
        if (strcmp(mas_case_gear(model, gear)->name, label) == 0) {
            return strcmp(quantity, "selectivity") == 0 ||
                   (gear >= model->fleet_count) ==
                       (strncmp(quantity, "survey", strlen("survey")) == 0);
        }
    }
    return true;
}

/* A label of the whole file is for those of its quantities that have the index. */
static void take_file_labels(question *work)
{
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        const char *ruled = work->sheet->rule.says.index[axis];
        const char *label = ruled != NULL ? ruled : work->sheet->title.index[axis];
        bool has_axis = work->about == NULL || work->name == mas_file_holds(work->sheet) ||
                        axis == MAS_ITEM || (work->about->axes & (1U << axis));
        if (label != NULL && is_open(work, axis) && has_axis &&
            (axis != MAS_FLEET || work->column == NULL || gear_suits(work, label))) {
            set_label(work, axis, label, ruled != NULL ? NULL : work->sheet->title_source);
        }
    }
}

/* A choice between a catch and a survey is settled by a gear's name, or by a case without surveys.
 */
static mas_status choose_quantity(question *work, const char **quantity)
{
    const mas_case *model = work->all->model;
    const char *second = work->name->others;
    const char *first = mas_next_in_list(&work->all->lexicon, &second);
    const char *gear = work->meaning->index[MAS_FLEET] != NULL || work->column != NULL
                           ? work->meaning->index[MAS_FLEET]
                           : work->sheet->title.index[MAS_FLEET];
    if (model != NULL && (model->survey_count == 0 || gear != NULL) &&
        strcmp(second, "survey_proportion") == 0) {
        *quantity = gear == NULL || gear_suits(work, gear) ? first : second;
        work->meaning->words = gear == NULL ? " (the case has no survey)" : "";
        return MAS_OK;
    }
    return refuse(work, "has more than one meaning",
                  mas_choices(work->sheet, work->column, work->name->others, NULL));
}

static mas_status find_quantity(question *work, const char **quantity)
{
    const mas_usual_name *name = work->name;
    if (is_by_f(work) && name->on_curve != NULL) {
        *quantity = name->on_curve;
        return MAS_OK;
    }
    *quantity = !is_open(work, MAS_AGE) && name->at_age != NULL ? name->at_age : name->quantity;
    if (*quantity == NULL) {
        return choose_quantity(work, quantity);
    }
    if (!work->ruled && (name->doubtful || name->others != NULL)) {
        work->meaning->doubtful = name->doubtful;
        const char *others = name->others != NULL ? name->others : "QUANTITY";
        work->meaning->hint =
            mas_text(work->all, "%s was read as %s; if it holds something else, say so with%s",
                     work->column != NULL ? work->column : work->sheet->name, *quantity,
                     mas_choices(work->sheet, work->column, others, *quantity));
    }
    return MAS_OK;
}

static mas_status settle_gear(question *work)
{
    const mas_case *model = work->all->model;
    if (model == NULL || work->name->one_of == MAS_NOT_TAKEN ||
        !(work->about->axes & MAS_BY_FLEET) || !is_open(work, MAS_FLEET)) {
        return MAS_OK;
    }
    bool surveys = work->name->one_of == MAS_TAKEN_BY_SURVEYS;
    const mas_gear *gears = surveys ? model->surveys : model->fleets;
    size_t count = surveys ? model->survey_count : model->fleet_count;
    if (count == 1) {
        set_label(work, MAS_FLEET, gears->name,
                  surveys ? "the case's only survey" : "the case's only fleet");
    }
    if (count <= 1) {
        return MAS_OK;
    }
    const size_t most_listed = 4;
    const char *choices = "";
    for (size_t i = 0; i < count && i < most_listed; i++) {
        const char *how =
            mas_phrase_text(&work->all->lexicon, &(mas_phrase){.index[MAS_FLEET] = gears[i].name});
        choices = mas_text(work->all, "%s%s %s", choices, i > 0 ? " or" : "",
                           mas_advice(work->sheet, work->column, how));
    }
    return refuse(work,
                  mas_text(work->all, "is the %s of one %s, and the case has %zu",
                           work->about->name, surveys ? "survey" : "fleet", count),
                  choices);
}

/* Without a case, "SSB" is left for the judge, who sees the sexes of both tables. */
static void settle_sex(question *work)
{
    const mas_case *model = work->all->model;
    mas_meaning *meaning = work->meaning;
    bool yearly = strcmp(meaning->quantity, "spawning_biomass") == 0;
    if (!(work->name->females || yearly) || !(work->about->axes & MAS_BY_SEX) ||
        meaning->index[MAS_SEX] != NULL || work->sheet->has_males) {
        return;
    }
    mas_label label = MAS_BLANK;
    bool two_sexes = model != NULL ? model->sex_count > 1
                                   : work->all->other != NULL &&
                                         mas_table_find_label(work->all->other, "female", &label);
    if (work->name->females && model == NULL && yearly) {
        meaning->label = "SSB";
        meaning->words = " (the females', if there are two sexes)";
    } else if (two_sexes && work->name->females) {
        set_label(work, MAS_SEX, model != NULL ? model->sexes[MAS_FEMALE] : "female", NULL);
        meaning->other_sex = "all";
    } else if (two_sexes && is_open(work, MAS_SEX)) {
        meaning->words = " of both sexes";
        meaning->other_sex = "female";
    }
}

/* A name of the case's own comes before the usual ones. */
static mas_status settle_part(question *work)
{
    mas_lexicon *lexicon = &work->all->lexicon;
    const mas_table *parts = &lexicon->known.parts;
    const char *given = work->meaning->index[MAS_ITEM];
    for (size_t i = 0; i < parts->count; i++) {
        const char *item = mas_table_text(parts, parts->rows[i].index[MAS_ITEM]);
        if (mas_same_words(given, item)) {
            work->meaning->index[MAS_ITEM] = item;
            return MAS_OK;
        }
    }
    if (mas_is_among(given, "total sum all") ||
        mas_is_objective(mas_phrase_of(lexicon, given, NULL).name)) {
        work->meaning->index[MAS_ITEM] = "";
        return MAS_OK;
    }
    const char *kinds = "";
    for (size_t i = 0; i < mas_usual_part_count(); i++) {
        kinds =
            mas_is_among(given, mas_usual_part_at(i)->names) ? mas_usual_part_at(i)->parts : kinds;
    }
    const size_t most_listed = 4;
    const char *choices = "";
    size_t count = 0;
    for (size_t i = 0; i < parts->count && count < most_listed; i++) {
        if (mas_is_among(mas_table_text(parts, parts->rows[i].quantity), kinds)) {
            work->meaning->index[MAS_ITEM] = mas_table_text(parts, parts->rows[i].index[MAS_ITEM]);
            const char *how = mas_phrase_text(
                lexicon, &(mas_phrase){.index[MAS_ITEM] = work->meaning->index[MAS_ITEM]});
            choices = mas_text(work->all, "%s%s %s", choices, count++ > 0 ? " or" : "",
                               mas_advice(work->sheet, work->naming->text, how));
        }
    }
    work->column = work->naming->text;
    return count > 1 ? refuse(work, "fits more than one part of the case's objective", choices)
                     : MAS_OK;
}

/* F at age is all fleets', so a fleet's name beside it is idle only if the case has no other. */
static bool is_one_fleets_part(const question *work)
{
    const mas_case *model = work->all->model;
    if (strcmp(work->about->name, "f_at_age") != 0 || is_open(work, MAS_FLEET)) {
        return false;
    }
    if (model == NULL || model->fleet_count > 1) {
        return true;
    }
    work->meaning->index[MAS_FLEET] = "";
    work->meaning->fixed |= MAS_BY_FLEET;
    return false;
}

/* A column may repeat a value beside an index that its quantity lacks, as Fmsy beside the years.
 * If it changes with the age, the year or F, it is some other quantity. */
static bool drop_idle_axes(const question *work)
{
    static const mas_axis changing[] = {MAS_ITEM, MAS_YEAR, MAS_AGE};
    mas_meaning *meaning = work->meaning;
    unsigned idle = work->naming->idle & ~work->about->axes &
                    (work->sheet->by_f ? ~0U : ~(unsigned)MAS_BY_ITEM);
    for (size_t i = 0; i < sizeof changing / sizeof *changing; i++) {
        if ((idle & (1U << changing[i])) && work->naming->varies) {
            const char *by = changing[i] == MAS_ITEM ? "F" : mas_axis_name(changing[i]);
            leave_unchecked(work, mas_text(work->all, "%s by %s", work->naming->text, by),
                            mas_text(work->all, "masref has no %s by %s", meaning->quantity, by));
            return false;
        }
    }
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        if (idle & ~meaning->fixed & (1U << axis)) {
            meaning->index[axis] = "";
            meaning->fixed |= 1U << axis;
        }
    }
    return true;
}

static mas_status settle_labels(question *work)
{
    const mas_case *model = work->all->model;
    mas_meaning *meaning = work->meaning;
    if (work->name->item != NULL && meaning->index[MAS_ITEM] == NULL) {
        set_label(work, MAS_ITEM, work->name->item, "the F");
        meaning->fixed |= MAS_BY_ITEM;
    }
    if (work->name->first_season && model != NULL && model->season_count > 1 &&
        is_open(work, MAS_SEASON)) {
        set_label(work, MAS_SEASON, "1", "the start of the year");
    }
    settle_sex(work);
    bool is_part = mas_is_objective(work->name) && work->naming->phrase.index[MAS_ITEM] != NULL &&
                   work->naming->rule.says.index[MAS_ITEM] == NULL;
    return is_part ? settle_part(work) : settle_gear(work);
}

/* Columns that differ only in age or year get the same words, and so share a line of the verdict.
 */
static void put_in_words(const question *work)
{
    mas_meaning *meaning = work->meaning;
    const char *by = is_by_f(work) && !(meaning->fixed & MAS_BY_ITEM) ? " at each F" : "";
    const char *labels = "";
    const char *source = work->column == NULL && !work->ruled ? work->sheet->title_source : NULL;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        const char *label = meaning->index[axis];
        if (label == NULL || (*label == '\0' && work->naming->rule.says.index[axis] == NULL)) {
            continue;
        }
        if ((axis == MAS_AGE || axis == MAS_YEAR) && work->naming->phrase.index[axis] == label) {
            by = mas_text(work->all, "%s by %s", by, mas_axis_name(axis));
            continue;
        }
        labels = mas_text(work->all, "%s, %s %s", labels, mas_axis_name(axis),
                          *label != '\0' ? label : "all");
        labels = work->why[axis] != NULL ? mas_text(work->all, "%s (%s)", labels, work->why[axis])
                                         : labels;
        source = source == work->why[axis] ? NULL : source;
    }
    const char *why = !meaning->doubtful
                          ? source
                          : mas_text(work->all, "%s%sits usual meaning",
                                     source != NULL ? source : "", source != NULL ? ", in " : "");
    meaning->words =
        mas_text(work->all, "%s%s%s%s%s", meaning->quantity, by,
                 why != NULL ? mas_text(work->all, " (%s)", why) : "", meaning->words, labels);
}

static void leave_unknown(const question *work)
{
    const mas_sheet *sheet = work->sheet;
    const char *text = work->naming->text;
    const char *as_label = mas_file_holds(sheet) != NULL
                               ? mas_text(work->all, ", or if the headings are labels, of what: %s",
                                          mas_advice(sheet, NULL, "columns=area"))
                               : "";
    leave_unchecked(work, text,
                    mas_text(work->all, "the name is not known; say what it holds with %s%s",
                             mas_advice(sheet, text, "QUANTITY"), as_label));
}

static void open_question(question *work)
{
    const mas_naming *naming = work->naming;
    const mas_phrase *phrase = &naming->phrase;
    const mas_usual_name *of_file = phrase->understood ? mas_file_holds(work->sheet) : NULL;
    work->name = naming->rule.says.name;
    work->ruled = work->name != NULL || (of_file != NULL && work->sheet->rule.says.name != NULL);
    if (work->name == NULL) {
        work->name = work->ruled || phrase->name == NULL ? of_file : phrase->name;
        work->column = work->ruled || phrase->name == NULL ? NULL : work->column;
    }
    work->column = work->name == NULL ? naming->text : work->column;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        const char *label = naming->rule.says.index[axis];
        work->meaning->index[axis] =
            label != NULL || phrase->rival != NULL ? label : phrase->index[axis];
        work->meaning->fixed |= work->meaning->index[axis] != NULL ? 1U << axis : 0;
    }
}

mas_status mas_meaning_of(const mas_sheet *sheet, const mas_naming *naming, mas_meaning *meaning)
{
    *meaning = (mas_meaning){.words = ""};
    question work = {sheet,
                     sheet->all,
                     naming,
                     .column = naming->text,
                     .keyed = naming->keyed,
                     .meaning = meaning};
    open_question(&work);
    if (naming->phrase.rival != NULL && !naming->rule.given) {
        work.column = naming->text;
        const char *first =
            mas_advice(sheet, naming->text, mas_phrase_text(&work.all->lexicon, &naming->phrase));
        return refuse(&work, "can be read in more than one way",
                      mas_text(work.all, " %s or %s", first,
                               mas_advice(sheet, naming->text, naming->phrase.rival)));
    }
    const char *quantity = NULL;
    mas_status status = work.name != NULL ? find_quantity(&work, &quantity) : MAS_OK;
    work.about = quantity != NULL ? mas_quantity_find(quantity) : NULL;
    meaning->quantity = meaning->label = quantity;
    take_file_labels(&work);
    if (status != MAS_OK) {
        return status;
    }
    if (work.about == NULL) {
        leave_unknown(&work);
    } else if (is_one_fleets_part(&work)) {
        leave_unchecked(&work, "F at age by fleet",
                        "masref has F at age only for all fleets together");
    } else if (drop_idle_axes(&work)) {
        status = settle_labels(&work);
        put_in_words(&work);
    }
    return status;
}
