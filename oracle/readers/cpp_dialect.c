/* What a case cannot say of a run of C++ MAS: its robust multinomial, and estimates that have no
 * place. */
#include <string.h>

#include "readers/cpp.h"

bool mas_cpp_is_padded(const mas_reading *reading, const char *part)
{
    const mas_padded_part *padded = reading->dialect.padded;
    while (padded != NULL && strcmp(padded->name, part) != 0) {
        padded = padded->next;
    }
    return padded != NULL;
}

void mas_cpp_note_likelihood(mas_reading *reading, const char *part, const char *likelihood)
{
    if (strcmp(likelihood, "multinomial_robust") != 0) {
        return;
    }
    mas_padded_part *padded = mas_pool_take(&reading->pool, 1, sizeof *padded);
    const char *name = mas_pool_text(&reading->pool, part);
    if (padded != NULL && name != NULL) {
        *padded = (mas_padded_part){name, 1e-8, reading->dialect.padded};
        reading->dialect.padded = padded;
    }
}

void mas_cpp_report_padding(mas_reading *reading, mas_purpose purpose, mas_messages *messages)
{
    mas_label label = MAS_BLANK;
    if (reading->dialect.padded != NULL && purpose == MAS_TO_AUDIT &&
        mas_table_find_label(&reading->table, "objective", &label)) {
        mas_warn(messages, "multinomial_robust is checked as C++ MAS has it: a multinomial whose "
                           "expected shares get 1e-8 each, and are rescaled");
    } else if (reading->dialect.padded != NULL && purpose != MAS_TO_AUDIT) {
        mas_leave_out(reading, "the 1e-8 that multinomial_robust adds to each expected share; "
                               "only `masref audit` checks those parts of the objective");
    }
}

/* The check whose equations take an estimate, by a word of its name; MAS_CHECKS if none is known.
 */
static mas_check check_of(const char *stem)
{
    static const struct {
        const char *word;
        mas_check check;
    } words[] = {{"selectivity", MAS_CHECK_MORTALITY},
                 {"logistic", MAS_CHECK_MORTALITY},
                 {"epsilon", MAS_CHECK_MORTALITY},
                 {"mortality", MAS_CHECK_MORTALITY},
                 {"initial_deviations", MAS_CHECK_INITIAL_STATE},
                 {"recruit", MAS_CHECK_RECRUITMENT},
                 {"beverton_holt", MAS_CHECK_RECRUITMENT},
                 {"ricker", MAS_CHECK_RECRUITMENT},
                 {"R0", MAS_CHECK_RECRUITMENT},
                 {"movement", MAS_CHECK_SURVIVAL},
                 {"connectivity", MAS_CHECK_SURVIVAL},
                 {"growth", MAS_CHECK_SIZE},
                 {"bertalanffy", MAS_CHECK_SIZE},
                 {"survey_q", MAS_CHECK_SURVEY}};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (strstr(stem, words[i].word) != NULL) {
            return words[i].check;
        }
    }
    return MAS_CHECKS;
}

/* One warning stands for the estimates whose check is known, and one for the rest. */
static void warn_of(mas_cpp_file *output, const mas_cpp_estimate *one, bool unchecked)
{
    if (one != NULL) {
        mas_warn(output->messages, "%s: some estimates, like %s (id %d), are not in %s, %s",
                 output->source, one->stem, one->id, output->reading->model->source,
                 unchecked ? "so what rests on them is not checked"
                           : "whose own values stand; differences may be due to that");
    }
}

/* A config holds only the value from which a fit started. A case's value is its author's word. */
void mas_cpp_list_unused(mas_cpp_file *output, const mas_cpp_estimates *estimates,
                         const mas_files *files)
{
    mas_reading *reading = output->reading;
    const mas_cpp_estimate *known = NULL;
    const mas_cpp_estimate *unknown = NULL;
    for (size_t i = 0; i < estimates->count; i++) {
        const mas_cpp_estimate *one = &estimates->list[i];
        if (one->used) {
            continue;
        }
        mas_leave_out(reading, "the estimate %s (id %d), which has no place in the case", one->stem,
                      one->id);
        if (files->model.kind == MAS_FILE_CPP_CONFIG && check_of(one->stem) != MAS_CHECKS) {
            known = known != NULL ? known : one;
            reading->dialect.unread_f |= strstr(one->stem, "fishing") != NULL;
            mas_unread(reading, check_of(one->stem),
                       "a case with the values that the estimate %s (id %d) stands for", one->stem,
                       one->id);
        } else if (unknown == NULL && strcmp(one->stem, "initial_f") != 0) {
            unknown = one;
        }
    }
    if (known != NULL && files->purpose == MAS_TO_RUN) {
        output->status = mas_fail(output->messages, MAS_BAD_INPUT,
                                  "%s: the estimate %s (id %d): expected one that has a place in "
                                  "%s; `masref audit` checks what does not rest on it",
                                  output->source, known->stem, known->id, reading->model->source);
        return;
    }
    warn_of(output, known, files->purpose == MAS_TO_AUDIT);
    warn_of(output, unknown, false);
}
