/* A table in masref's own layout. Its rows stay as they are, but for what --read says and for usual
 * names that have one meaning. It may hold anything else, which must never stop it from being read.
 */
#include <string.h>

#include "readers/tables/tables.h"

/* What the rows of one name have. */
typedef struct {
    bool present, has_males;
    unsigned keyed;
    mas_subject *subject; /* NULL if they stay as they are */
} name_use;

typedef struct {
    mas_sheet *sheet;
    name_use *uses; /* by label */
    size_t label_count;
    mas_table claimed; /* its labels are the quantities that the table's rows have or will get */
} long_table;

static bool is_ssb(const char *text)
{
    return mas_same_word(text, "ssb");
}

static void survey_names(long_table *work)
{
    mas_sheet *sheet = work->sheet;
    const mas_table *table = &sheet->table;
    mas_label male = MAS_BLANK;
    bool any_male = mas_table_find_label(table, "male", &male);
    for (size_t i = 0; i < table->count; i++) {
        const mas_row *row = &table->rows[i];
        name_use *use = &work->uses[row->quantity];
        use->present = true;
        use->has_males |= any_male && row->index[MAS_SEX] == male;
        for (unsigned axis = 0; axis < MAS_AXES; axis++) {
            use->keyed |= (unsigned)(row->index[axis] != MAS_BLANK) << axis;
        }
    }
    for (mas_label label = 1; label < work->label_count; label++) {
        const char *text = mas_table_text(table, label);
        const mas_usual_name *own =
            work->uses[label].present ? mas_own_name(&sheet->all->lexicon, text) : NULL;
        if (own != NULL || (work->uses[label].present && is_ssb(text))) {
            mas_table_label(&work->claimed, own != NULL ? own->quantity : "spawning_biomass");
        }
        sheet->has_males = sheet->has_males || (work->uses[label].has_males && is_ssb(text));
    }
}

/* Whether rows can be given a usual name's quantity without a doubt, and without meeting others.
 * What only differs from one of masref's names in its separators is left to be refused as a slip,
 * except for reference points like Fmsy. */
static bool is_plain(long_table *work, const char *text, const mas_usual_name *name, unsigned keyed)
{
    const mas_table *other = work->sheet->all->other;
    mas_label label = MAS_BLANK;
    if (other != NULL && mas_table_find_label(other, text, &label)) {
        return false;
    }
    if (is_ssb(text)) {
        return true;
    }
    const mas_quantity *about = name->quantity != NULL ? mas_quantity_find(name->quantity) : NULL;
    if (about == NULL || name->doubtful || name->one_of != MAS_NOT_TAKEN ||
        (keyed & ~(about->axes | MAS_BY_ITEM)) ||
        (about->point == NULL && mas_same_name(text, about->name))) {
        return false;
    }
    const char *item = mas_quantity_named(&work->sheet->all->lexicon, text).index[MAS_ITEM];
    if ((item != NULL || name->item != NULL) && (keyed & MAS_BY_ITEM)) {
        return false;
    }
    const char *claim = mas_text(work->sheet->all, "%s%s", about->name, item != NULL ? item : "");
    bool vacant = !mas_table_find_label(&work->claimed, about->name, &label) &&
                  !mas_table_find_label(&work->claimed, claim, &label);
    mas_table_label(&work->claimed, claim);
    return vacant;
}

static void state_doubt(const mas_sheet *sheet, const char *text, const mas_usual_name *name)
{
    if (name->quantity != NULL && !name->doubtful && name->one_of == MAS_NOT_TAKEN) {
        return;
    }
    bool has_others = name->quantity == NULL || (name->at_age != NULL && name->others != NULL);
    mas_state(sheet, text, "not checked: the name has more than one meaning; say which, as with%s",
              mas_choices(sheet, text, has_others ? name->others : name->quantity, NULL));
}

static mas_status settle_name(long_table *work, mas_label label)
{
    mas_sheet *sheet = work->sheet;
    mas_lexicon *lexicon = &sheet->all->lexicon;
    const char *text = mas_table_text(&sheet->table, label);
    name_use *use = &work->uses[label];
    mas_naming naming = {text,
                         {.name = mas_own_name(lexicon, text)},
                         mas_column_rule(sheet, text),
                         .keyed = use->keyed};
    bool changed = naming.rule.given || sheet->rule.given || mas_axes_named(&sheet->title) != 0;
    mas_phrase usual =
        naming.phrase.name == NULL ? mas_quantity_named(lexicon, text) : (mas_phrase){0};
    if (usual.name != NULL && (naming.rule.given || is_plain(work, text, usual.name, use->keyed))) {
        naming.phrase = usual;
        changed = true;
    } else if (usual.name != NULL && sheet->all->model != NULL && !changed) {
        state_doubt(sheet, text, usual.name);
    }
    if (!changed) {
        return MAS_OK;
    }
    use->subject = mas_pool_take(&lexicon->pool, 1, sizeof *use->subject);
    if (use->subject == NULL) {
        return mas_out_of_memory(sheet->all->messages);
    }
    bool males_of_ssb = sheet->has_males;
    sheet->has_males = is_ssb(text) ? males_of_ssb : use->has_males;
    mas_status status = mas_subject_of(sheet, &naming, use->subject);
    sheet->has_males = males_of_ssb;
    return status;
}

static mas_status settle_names(long_table *work)
{
    mas_sheet *sheet = work->sheet;
    mas_table *table = &sheet->table;
    survey_names(work);
    bool changed = false;
    for (mas_label label = 1; label < work->label_count; label++) {
        mas_status status = work->uses[label].present ? settle_name(work, label) : MAS_OK;
        if (status != MAS_OK) {
            return status;
        }
        changed = changed || work->uses[label].subject != NULL;
    }
    if (!changed) {
        return MAS_OK;
    }
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++) {
        mas_row row = table->rows[i];
        const mas_subject *subject = work->uses[row.quantity].subject;
        mas_status status = subject != NULL ? mas_check_row_labels(sheet, subject, &row) : MAS_OK;
        if (status != MAS_OK) {
            return status;
        }
        if (subject == NULL || mas_apply_subject(sheet, subject, &row)) {
            table->rows[count++] = row;
        }
    }
    table->count = count;
    return mas_check_repeats(table, true, sheet->path, sheet->all->messages);
}

mas_status mas_read_long_table(mas_sheet *sheet)
{
    mas_tables *all = sheet->all;
    mas_status status = mas_table_parse(sheet->text, sheet->path, &sheet->table, all->messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_table_add_part(&sheet->table, (mas_table_part){sheet->path, 0, 1.0});
    if (all->reading->of_several) {
        mas_state(sheet, "", "a long table");
    }
    long_table work = {sheet, .label_count = mas_table_label_count(&sheet->table)};
    work.uses = mas_pool_take(&all->lexicon.pool, work.label_count, sizeof *work.uses);
    /* A factor that is meant for the candidate must not also scale the reference. */
    size_t rule_count = all->rule_count;
    if (all->files->is_expected) {
        all->rule_count = 0;
        sheet->rule = mas_file_rule(all, sheet->path);
    }
    status = work.uses != NULL ? settle_names(&work) : mas_out_of_memory(all->messages);
    all->rule_count = rule_count;
    status = status == MAS_OK && work.claimed.failed ? mas_out_of_memory(all->messages) : status;
    mas_table_free(&work.claimed);
    return status;
}
