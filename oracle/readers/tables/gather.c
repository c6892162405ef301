/* Several files, or those of a folder, as one table. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "masref/case_io.h"
#include "masref/csv.h"
#include "masref/files.h"
#include "readers/tables/tables.h"

typedef struct entry {
    const char *path;
    bool in_folder;
    struct entry *next;
} entry;

typedef struct {
    mas_tables all;
    entry *first, *last;
    const struct mas_input *last_input; /* that was read for the case */
    size_t table_count;
    size_t lines; /* that the tables so far have taken */
} gathering;

static const char *base_name(const char *path)
{
    return strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
}

static const char *extension_of(const char *path)
{
    const char *dot = strrchr(base_name(path), '.');
    return dot != NULL ? dot + 1 : "";
}

static bool is_folder(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0 && S_ISDIR(about.st_mode) && strcmp(path, "-") != 0;
}

mas_status mas_candidate_read(mas_candidate candidate, mas_files *files, mas_messages *messages)
{
    files->candidate = candidate;
    bool one_file = candidate.path_count == 1 && !is_folder(candidate.paths[0]);
    mas_status status =
        mas_file_read(one_file ? candidate.paths[0] : NULL, &files->result, messages);
    if (status == MAS_OK && files->result.kind != MAS_FILE_TABLE && candidate.rule_count > 0 &&
        files->other == NULL && !files->is_expected) {
        mas_file_free(&files->result);
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: --read: expected a table, not another program's file or a case",
                        mas_input_name(candidate.paths[0]));
    }
    return status;
}

static void add_entry(gathering *work, const char *path, bool in_folder)
{
    entry *added = mas_pool_take(&work->all.lexicon.pool, 1, sizeof *added);
    if (added != NULL) {
        *added = (entry){path, in_folder, NULL};
        *(work->last != NULL ? &work->last->next : &work->first) = added;
        work->last = added;
    }
}

/* Not hidden files, nor the lock files of spreadsheets. */
static int is_visible(const struct dirent *file)
{
    return file->d_name[0] != '.' && file->d_name[0] != '~';
}

static int by_name(const struct dirent **one, const struct dirent **other)
{
    return strcmp((*one)->d_name, (*other)->d_name);
}

static mas_status list_folder(gathering *work, const char *folder)
{
    struct dirent **files = NULL;
    int count = scandir(folder, &files, is_visible, by_name);
    if (count < 0) {
        return errno == ENOMEM ? mas_out_of_memory(work->all.messages)
                               : mas_fail(work->all.messages, MAS_BAD_INPUT, "%s: cannot read: %s",
                                          folder, strerror(errno));
    }
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (int i = 0; i < count; i++) {
        add_entry(work, mas_text(&work->all, "%s%s%s", folder, slash, files[i]->d_name), true);
        free(files[i]);
    }
    free((void *)files);
    return MAS_OK;
}

static bool is_same_file(const char *path, const char *other)
{
    struct stat first;
    struct stat second;
    return other != NULL && stat(path, &first) == 0 && stat(other, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* Why a file is what the result is held against; NULL if it is not. */
static const char *other_part(const gathering *work, const char *path)
{
    const mas_files *files = work->all.files;
    const mas_case *model = work->all.model;
    char observations[PATH_MAX] = "";
    if (model != NULL && model->observations.file != NULL) {
        mas_case_file(model, model->observations.file, observations, sizeof observations);
    }
    if (is_same_file(path, observations) || is_same_file(path, files->observations.path)) {
        return "the observations";
    }
    if (files->other != NULL && is_same_file(path, files->other->name)) {
        return "the expected table";
    }
    bool of_case = is_same_file(path, files->model.path);
    const struct mas_input *input =
        work->last_input != NULL ? work->all.messages->inputs->first : NULL;
    for (; input != NULL && !of_case; input = input != work->last_input ? input->next : NULL) {
        of_case = is_same_file(path, input->path);
    }
    return of_case ? "the case, or a file that it names" : NULL;
}

static bool has_columns(const char *text, const char *const *columns)
{
    mas_csv csv;
    mas_messages unused = {0};
    bool found = mas_csv_open(&csv, text, "", columns, &unused) == MAS_OK;
    mas_csv_close(&csv);
    return found;
}

/* What is known not to be the result, by its name or its kind of file. */
static bool is_left_out_unseen(const gathering *work, const entry *file, const mas_sheet *sheet)
{
    const char *extension = extension_of(file->path);
    const char *why = other_part(work, file->path);
    struct stat about;
    if (why == NULL && file->in_folder && stat(file->path, &about) == 0 &&
        !S_ISREG(about.st_mode)) {
        why = S_ISDIR(about.st_mode) ? "a folder within the folder" : "not an ordinary file";
    }
    if (why == NULL && file->in_folder && !sheet->rule.given &&
        !mas_is_among(extension, "csv tsv tab txt dat prn out rep")) {
        if (mas_is_among(extension,
                         "xls xlsx xlsm ods rds rda rdata nc gz zip parquet feather npy npz mat")) {
            mas_state_left_out(sheet, "", "not text; save it as CSV");
            return true;
        }
        why = "not a table, by the end of its name";
    }
    if (why != NULL) {
        mas_state(sheet, "", "left out: %s", why);
    }
    return why != NULL;
}

static bool is_named_as_observations(const char *path)
{
    const char *name = base_name(path);
    for (; *name != '\0'; name += strspn(name, "_-. ")) {
        char word[MAS_MESSAGE_SIZE] = "";
        size_t length = strcspn(name, "_-. ");
        strncat(word, name, length < sizeof word ? length : 0);
        if (mas_is_among(word, "obs observed observations")) {
            return true;
        }
        name += length;
    }
    return false;
}

/* Likewise, by its content. */
static bool is_left_out(const mas_file *file, const mas_sheet *sheet)
{
    const char *text = file->text;
    bool is_report = strncmp(text, "PASS", strlen("PASS")) == 0 ||
                     strncmp(text, "FAIL", strlen("FAIL")) == 0 ||
                     (*text == '\0' && !mas_is_among(extension_of(file->path), "csv tsv tab"));
    if (file->kind == MAS_FILE_R_OUTPUT || file->kind == MAS_FILE_CPP_OUTPUT) {
        mas_state_left_out(sheet, "", "a program's output, which is judged by itself");
    } else if (file->kind != MAS_FILE_TABLE || is_report) {
        mas_state(sheet, "", "left out: not a table");
    } else if (has_columns(text, (const char *const[]){"check", "cause", NULL})) {
        mas_state(sheet, "", "left out: a list of accepted findings");
    } else if (!sheet->rule.given &&
               (is_named_as_observations(file->path) ||
                has_columns(text,
                            (const char *const[]){"quantity", "value", "cv", "sd", "n", NULL}))) {
        mas_state_left_out(sheet, "", "it seems to be observations");
    } else {
        return false;
    }
    return true;
}

/* A name gives a quantity only if all its words are known, but labels among any words. */
static void read_title(mas_sheet *sheet)
{
    const char *name = base_name(sheet->path);
    size_t extension = strlen(extension_of(name));
    const char *stem =
        mas_text(sheet->all, "%.*s", (int)(strlen(name) - extension - (extension > 0)), name);
    mas_phrase title = mas_phrase_of(&sheet->all->lexicon, stem, NULL);
    bool clear = title.understood && title.rival == NULL &&
                 (!title.numbered || title.index[MAS_YEAR] != NULL);
    sheet->title = clear ? title : mas_phrase_within(&sheet->all->lexicon, stem);
    sheet->title_source = "from the file's name";
}

static mas_status add_rows(gathering *work, mas_sheet *sheet)
{
    mas_table *table = &work->all.reading->table;
    const mas_table *own = &sheet->table;
    size_t count = 0;
    const mas_table_part *parts = mas_table_parts(own, &count);
    size_t before = work->lines;
    work->lines += work->all.reading->of_several ? count * mas_lines_of(sheet) : 0;
    if (own->failed || work->lines > UINT32_MAX) {
        return mas_out_of_memory(work->all.messages);
    }
    if (work->table_count++ == 0) {
        *table = sheet->table;
        sheet->table = (mas_table){0};
        return MAS_OK;
    }
    for (size_t i = 0; i < count; i++) {
        mas_table_add_part(table,
                           (mas_table_part){parts[i].file, (uint32_t)before + parts[i].lines_before,
                                            parts[i].factor});
    }
    mas_label *labels =
        mas_pool_take(&work->all.lexicon.pool, mas_table_label_count(own), sizeof *labels);
    if (labels == NULL) {
        return mas_out_of_memory(work->all.messages);
    }
    for (mas_label label = 0; label < mas_table_label_count(own); label++) {
        labels[label] = mas_table_label(table, mas_table_text(own, label));
    }
    for (size_t i = 0; i < own->count; i++) {
        mas_row row = own->rows[i];
        row.quantity = labels[row.quantity];
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            row.index[axis] = labels[row.index[axis]];
        }
        row.line += (uint32_t)before;
        mas_table_append(table, &row);
    }
    return mas_table_status(table, work->all.messages);
}

/* `found` is cleared if it is no table. */
static mas_status read_sheet(gathering *work, mas_sheet *sheet, bool *found)
{
    mas_tables *all = &work->all;
    const mas_record *before = all->last_record;
    sheet->is_long = mas_is_result_table(sheet->text);
    if (!sheet->is_long) {
        read_title(sheet);
    }
    mas_status status = sheet->is_long ? mas_read_long_table(sheet) : mas_read_grid(sheet, found);
    bool compared = all->files->is_expected || all->other != NULL;
    if (status == MAS_OK && !sheet->is_long && sheet->known_count == 0 && !compared &&
        !all->reading->of_several && all->last_record != before) {
        status =
            mas_fail(all->messages, MAS_BAD_INPUT, "%s: nothing could be checked. \"%s\" is %s",
                     sheet->path, all->last_record->column, all->last_record->read_as);
    }
    status = status == MAS_OK ? add_rows(work, sheet) : status;
    mas_table_free(&sheet->table);
    return status;
}

static const char *short_name(const gathering *work, const entry *file)
{
    for (const entry *other = work->first; other != NULL; other = other->next) {
        if (other != file && strcmp(base_name(other->path), base_name(file->path)) == 0) {
            return file->path;
        }
    }
    return base_name(file->path);
}

static mas_status read_entry(gathering *work, const entry *file)
{
    mas_tables *all = &work->all;
    mas_sheet sheet = {all, mas_input_name(file->path),
                       .rule = mas_file_rule(all, mas_input_name(file->path))};
    sheet.name = strcmp(file->path, "-") == 0 ? sheet.path : short_name(work, file);
    bool found = true;
    if (sheet.rule.skip) {
        mas_state_left_out(&sheet, "", "--read says so");
        return MAS_OK;
    }
    if (!all->reading->of_several) {
        sheet.text = all->files->result.text;
        return read_sheet(work, &sheet, &found);
    }
    if (is_left_out_unseen(work, file, &sheet)) {
        return MAS_OK;
    }
    mas_file content;
    mas_status status = mas_file_read(file->path, &content, all->messages);
    sheet.text = content.text;
    found = status == MAS_OK;
    status = status == MAS_OK && !is_left_out(&content, &sheet) ? read_sheet(work, &sheet, &found)
                                                                : status;
    mas_file_free(&content);
    if (status != MAS_BAD_INPUT) {
        return status;
    }
    /* In a folder, only a name like results.csv promises a table. */
    if (!found && file->in_folder && !sheet.rule.given &&
        !mas_is_among(extension_of(file->path), "csv tsv tab")) {
        all->messages->error[0] = '\0';
        mas_state_left_out(&sheet, "", "no table with a known header was found in it");
        return MAS_OK;
    }
    const char *said = mas_text(all, "%s", all->messages->error);
    return strstr(said, "=skip'") != NULL
               ? status
               : mas_fail(all->messages, status, "%s. To leave the file out, add %s", said,
                          mas_advice(&sheet, NULL, "skip"));
}

/* A summary may repeat another file's values with fewer digits. */
static mas_status merge_overlaps(gathering *work)
{
    mas_tables *all = &work->all;
    mas_table *table = &all->reading->table;
    double *rounding = mas_pool_doubles(&all->lexicon.pool, table->count);
    if (rounding == NULL || !mas_find_rounding(table, rounding)) {
        return mas_out_of_memory(all->messages);
    }
    size_t count = table->count;
    mas_row clash[2];
    mas_status status =
        mas_merge_repeats(table, rounding, clash, all->reading->name, all->messages);
    if (status == MAS_BAD_INPUT) {
        mas_sheet sheet = {all, .name = mas_row_origin(table, clash[1].line, "").file};
        const char *said = mas_text(all, "%s", all->messages->error);
        return mas_fail(all->messages, status,
                        "%s. A file can be given a label, as with %s, or be left out with %s", said,
                        mas_advice(&sheet, NULL, "area=NAME"), mas_advice(&sheet, NULL, "skip"));
    }
    if (status == MAS_OK && table->count < count) {
        mas_state(&(mas_sheet){all, .path = all->reading->name}, "",
                  "%zu of its values repeat another file's, to within their rounding; the more "
                  "exact one is judged",
                  count - table->count);
    }
    return status;
}

static mas_status list_files(gathering *work)
{
    const mas_files *files = work->all.files;
    mas_reading *reading = work->all.reading;
    const mas_candidate *candidate = &files->candidate;
    reading->of_several = files->result.text == NULL;
    if (!reading->of_several) {
        add_entry(work, files->result.path, false);
        return MAS_OK;
    }
    mas_status status = MAS_OK;
    for (size_t i = 0; i < candidate->path_count && status == MAS_OK; i++) {
        if (is_folder(candidate->paths[i])) {
            status = list_folder(work, candidate->paths[i]);
        } else {
            add_entry(work, candidate->paths[i], false);
        }
    }
    const char *name = candidate->path_count == 1
                           ? candidate->paths[0]
                           : mas_text(&work->all, "%s and %zu more", candidate->paths[0],
                                      candidate->path_count - 1);
    reading->name = mas_pool_text(&reading->pool, name);
    return reading->name != NULL ? status : mas_out_of_memory(work->all.messages);
}

mas_status mas_read_tables(const mas_files *files, mas_reading *reading, mas_messages *messages)
{
    const mas_table *other = files->other != NULL ? &files->other->table : NULL;
    gathering work = {{files, reading->model, other, .reading = reading, .messages = messages},
                      .last_input = messages->inputs != NULL && reading->model != NULL
                                        ? messages->inputs->last
                                        : NULL};
    mas_tables *all = &work.all;
    reading->is_expected = files->is_expected;
    mas_status status =
        mas_lexicon_fill(&all->lexicon, (mas_known_names){reading->model, other, NULL})
            ? list_files(&work)
            : mas_out_of_memory(messages);
    status = status == MAS_OK ? mas_parse_rules(all) : status;
    for (const entry *file = work.first; file != NULL && status == MAS_OK; file = file->next) {
        status = read_entry(&work, file);
    }
    status = status == MAS_OK && !files->is_expected ? mas_check_rules_used(all) : status;
    if (status == MAS_OK && reading->table.rows == NULL) {
        status = mas_fail(messages, MAS_BAD_INPUT,
                          "%s: no table with values is there; expected files such as results.csv",
                          reading->name);
    }
    status = status == MAS_OK && work.table_count > 1 ? merge_overlaps(&work) : status;
    status = mas_lexicon_failed(&all->lexicon) ? mas_out_of_memory(messages) : status;
    mas_lexicon_free(&all->lexicon);
    return status;
}
