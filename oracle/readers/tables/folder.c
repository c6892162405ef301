/* Which files make up a candidate. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "masref/case_io.h"
#include "masref/csv.h"
#include "masref/files.h"
#include "readers/tables/folder.h"

const char *mas_base_name(const char *path)
{
    return strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
}

const char *mas_extension_of(const char *path)
{
    const char *dot = strrchr(mas_base_name(path), '.');
    return dot != NULL ? dot + 1 : "";
}

bool mas_is_named_as_table(const char *path)
{
    return mas_is_among(mas_extension_of(path), "csv tsv tab");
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

static bool may_be_text_table(const char *path)
{
    return *mas_extension_of(path) == '\0' ||
           mas_is_among(mas_extension_of(path), "csv tsv tab txt dat prn out rep asc");
}

static bool is_binary_data(const char *path)
{
    return mas_is_among(mas_extension_of(path),
                        "xls xlsx xlsm ods rds rda rdata nc gz zip parquet feather npy npz mat");
}

static void add_entry(mas_gathering *work, mas_entry entry)
{
    mas_entry *added = mas_pool_take(&work->all.lexicon.pool, 1, sizeof *added);
    if (added != NULL) {
        *added = entry;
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

/* A subfolder like "north" gives its files that label. Any other may hold another run. */
static mas_entry subfolder(mas_gathering *work, mas_entry folder)
{
    mas_phrase name =
        mas_phrase_of(&work->all.lexicon, mas_base_name(folder.path), &(mas_usual_name){0});
    unsigned axes = mas_axes_named(&name);
    folder.is_aside = folder.is_aside || axes == 0 || name.name != NULL || name.numbered ||
                      name.rival != NULL || (axes & mas_axes_named(&folder.labels));
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        folder.labels.index[axis] =
            name.index[axis] != NULL ? name.index[axis] : folder.labels.index[axis];
    }
    return folder;
}

static mas_status list_folder(mas_gathering *work, mas_entry entry)
{
    const char *folder = entry.path;
    struct dirent **files = NULL;
    int count = scandir(folder, &files, is_visible, by_name);
    if (count < 0 && errno != ENOMEM && entry.in_folder) {
        add_entry(work, entry);
        return MAS_OK;
    }
    if (count < 0) {
        return errno == ENOMEM ? mas_out_of_memory(work->all.messages)
                               : mas_fail(work->all.messages, MAS_BAD_INPUT, "%s: cannot read: %s",
                                          folder, strerror(errno));
    }
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    mas_status status = MAS_OK;
    entry.in_folder = true;
    for (int i = 0; i < count; i++) {
        entry.path = mas_text(&work->all, "%s%s%s", folder, slash, files[i]->d_name);
        struct stat about;
        /* A link to a folder is not followed, as it may lead back here. */
        if (status == MAS_OK && lstat(entry.path, &about) == 0 && S_ISDIR(about.st_mode) &&
            !mas_file_rule(&work->all, entry.path).skip) {
            status = list_folder(work, subfolder(work, entry));
        } else if (!entry.is_aside || may_be_text_table(entry.path) || is_binary_data(entry.path)) {
            add_entry(work, entry);
        }
        free(files[i]);
    }
    free((void *)files);
    return status;
}

static bool is_same_file(const char *path, const char *other)
{
    struct stat first;
    struct stat second;
    return other != NULL && stat(path, &first) == 0 && stat(other, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* Why a file is what the result is held against; NULL if it is not. */
static const char *other_part(const mas_gathering *work, const char *path)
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

static bool is_read_anyway(const mas_gathering *work, const mas_entry *file)
{
    const mas_entry *other = work->first;
    while (other != NULL && (other->is_aside || !is_same_file(file->path, other->path))) {
        other = other->next;
    }
    return other != NULL;
}

/* What may hold results, and is not opened, counts as one value. */
bool mas_is_left_out_unseen(const mas_gathering *work, const mas_entry *file,
                            const mas_sheet *sheet)
{
    const char *why = other_part(work, file->path);
    bool by_name = why == NULL && file->in_folder && !sheet->rule.given;
    if (why == NULL && (file->is_aside || is_folder(file->path))) {
        if (!file->is_aside || !is_read_anyway(work, file)) {
            mas_state_left_out(sheet, "", 1, "a subfolder is read only if you name it too");
        }
        return true;
    }
    if (by_name && is_binary_data(file->path)) {
        mas_state_left_out(sheet, "", 1, "not text, so save it as CSV");
        return true;
    }
    struct stat about;
    if (why == NULL && file->in_folder && stat(file->path, &about) == 0 &&
        !S_ISREG(about.st_mode)) {
        why = "not an ordinary file";
    } else if (by_name && !may_be_text_table(file->path)) {
        why = "not a table, by the end of its name";
    }
    if (why != NULL) {
        mas_state(sheet, "", "left out: %s", why);
    }
    return why != NULL;
}

static bool is_named_as_observations(const char *path)
{
    const char *name = mas_base_name(path);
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

bool mas_is_left_out(const mas_file *file, const mas_sheet *sheet)
{
    const char *text = file->text;
    bool is_report = strncmp(text, "PASS", strlen("PASS")) == 0 ||
                     strncmp(text, "FAIL", strlen("FAIL")) == 0 ||
                     (*text == '\0' && !mas_is_named_as_table(file->path));
    if (file->kind == MAS_FILE_R_OUTPUT || file->kind == MAS_FILE_CPP_OUTPUT) {
        mas_state_left_out(sheet, "", 1, "a program's output, which is judged by itself");
    } else if (file->kind != MAS_FILE_TABLE || is_report) {
        mas_state(sheet, "", "left out: not a table");
    } else if (has_columns(text, (const char *const[]){"check", "cause", NULL})) {
        mas_state(sheet, "", "left out: a list of accepted findings");
    } else if (!sheet->rule.given &&
               (is_named_as_observations(file->path) ||
                has_columns(text,
                            (const char *const[]){"quantity", "value", "cv", "sd", "n", NULL}))) {
        mas_state_left_out(sheet, "", mas_count_numbers(sheet, text, strlen(text)),
                           "it seems to be observations");
    } else {
        return false;
    }
    return true;
}

const char *mas_short_name(const mas_gathering *work, const mas_entry *file)
{
    for (const mas_entry *other = work->first; other != NULL; other = other->next) {
        if (other != file && strcmp(mas_base_name(other->path), mas_base_name(file->path)) == 0) {
            return file->path;
        }
    }
    return mas_base_name(file->path);
}

mas_status mas_list_files(mas_gathering *work)
{
    const mas_files *files = work->all.files;
    mas_reading *reading = work->all.reading;
    const mas_candidate *candidate = &files->candidate;
    reading->of_several = files->result.text == NULL;
    if (!reading->of_several) {
        add_entry(work, (mas_entry){.path = files->result.path});
        return MAS_OK;
    }
    mas_status status = MAS_OK;
    for (size_t i = 0; i < candidate->path_count && status == MAS_OK; i++) {
        if (is_folder(candidate->paths[i])) {
            status = list_folder(work, (mas_entry){.path = candidate->paths[i]});
        } else {
            add_entry(work, (mas_entry){.path = candidate->paths[i]});
        }
    }
    const char *name = candidate->path_count == 1
                           ? candidate->paths[0]
                           : mas_text(&work->all, "%s and %zu more", candidate->paths[0],
                                      candidate->path_count - 1);
    reading->name = mas_pool_text(&reading->pool, name);
    return reading->name != NULL ? status : mas_out_of_memory(work->all.messages);
}
