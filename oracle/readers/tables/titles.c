/* What is said of a whole table: by its file's name, by the lines above it, and by --read. */
#include <string.h>

#include "readers/tables/folder.h"

/* The sex in "SSB_M", though M may as well be the natural mortality. */
static const char *sex_letter(const mas_sheet *sheet, const char *stem)
{
    mas_tables *all = sheet->all;
    size_t length = strlen(stem);
    if (all->model == NULL || all->model->sex_count < 2 || length < 3 ||
        strchr("_-. ", stem[length - 2]) == NULL || strchr("FMfm", stem[length - 1]) == NULL) {
        return NULL;
    }
    mas_phrase rest =
        mas_phrase_of(&all->lexicon, mas_text(all, "%.*s", (int)length - 2, stem), NULL);
    return rest.name != NULL && (mas_axes_of(rest.name) & MAS_BY_SEX) && rest.index[MAS_SEX] == NULL
               ? mas_standard_sex(stem + length - 1)
               : NULL;
}

/* A name gives a quantity only if all its words are known, but labels among any words. */
mas_status mas_read_title(mas_sheet *sheet)
{
    mas_tables *all = sheet->all;
    const char *name = mas_base_name(sheet->path);
    size_t extension = strlen(mas_extension_of(name));
    const char *stem =
        mas_text(all, "%.*s", (int)(strlen(name) - extension - (extension > 0)), name);
    mas_phrase title = mas_phrase_of(&all->lexicon, stem, NULL);
    if (!title.understood || title.rival != NULL ||
        (title.numbered && title.index[MAS_YEAR] == NULL)) {
        title = mas_phrase_within(&all->lexicon, stem);
        sheet->sex_letter = sex_letter(sheet, stem);
    }
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        const char *label = sheet->title.index[axis];
        if (label != NULL && title.index[axis] != NULL && strcmp(label, title.index[axis]) != 0) {
            return mas_fail(all->messages, MAS_BAD_INPUT,
                            "%s: its name says %s %s, but its folder's says %s; rename or move it",
                            sheet->path, mas_axis_name(axis), title.index[axis], label);
        }
        title.index[axis] = label != NULL ? label : title.index[axis];
    }
    sheet->title = title;
    return MAS_OK;
}

/* A row's other label on an axis, if no row has this one; else NULL. A total is "". */
static const char *label_instead(const mas_table *table, mas_axis axis, const char *label)
{
    mas_label other = MAS_BLANK;
    for (size_t i = 0; i < table->count; i++) {
        mas_label own = table->rows[i].index[axis];
        if (own != MAS_BLANK && own != other) {
            if (mas_same_words(mas_table_text(table, own), label)) {
                return NULL;
            }
            other = own;
        }
    }
    return table->count > 0 ? mas_table_text(table, other) : NULL;
}

static mas_status check_label(const mas_sheet *sheet, mas_axis axis, const char *label,
                              const char *source)
{
    const char *other =
        label != NULL && *label != '\0' ? label_instead(&sheet->table, axis, label) : NULL;
    return other == NULL || *other == '\0'
               ? MAS_OK
               : mas_fail(sheet->all->messages, MAS_BAD_INPUT,
                          "%s: %s says %s %s, but its values are labelled %s; correct the one that "
                          "is wrong",
                          sheet->path, source, mas_axis_name(axis), label, other);
}

static mas_status check_sex_letter(const mas_sheet *sheet)
{
    const char *sex = sheet->sex_letter;
    const char *rate = strcmp(sex, "male") == 0 ? "natural_mortality" : "fishing_mortality";
    mas_label label = MAS_BLANK;
    if (sheet->by_f || mas_table_find_label(&sheet->table, rate, &label) ||
        label_instead(&sheet->table, MAS_SEX, sex) == NULL) {
        return MAS_OK;
    }
    return mas_fail(sheet->all->messages, MAS_BAD_INPUT,
                    "%s: the last letter of its name may mean %s, but nothing in it says so; add "
                    "%s, or else rename it",
                    sheet->path, sex, mas_advice(sheet, NULL, mas_text(sheet->all, "sex=%s", sex)));
}

/* A year or an age in a title is more often a date or a range than a label. */
mas_status mas_check_titles(const mas_sheet *sheet)
{
    const mas_phrase *ruled = &sheet->rule.says;
    mas_status status = MAS_OK;
    for (mas_axis axis = 0; axis < MAS_AGE && status == MAS_OK; axis++) {
        if (ruled->index[axis] != NULL) {
            status = check_label(sheet, axis, ruled->index[axis], "--read");
            continue;
        }
        status = check_label(sheet, axis, sheet->title.index[axis], "its name");
        if (status == MAS_OK) {
            status = check_label(sheet, axis, sheet->caption.index[axis], "its title");
        }
    }
    return status == MAS_OK && sheet->sex_letter != NULL && ruled->index[MAS_SEX] == NULL
               ? check_sex_letter(sheet)
               : status;
}
