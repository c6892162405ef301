#include "program_words.h"

#include <math.h>

mas_file_numbers mas_file_numbers_of(const mas_verdict *verdict)
{
    size_t by_use[MAS_PART_NOT_READ + 1] = {0};
    for (const mas_file_part *part = verdict->program.parts; part != NULL; part = part->next) {
        by_use[part->use] += part->values;
    }
    /* A number counts as checked only if its reader says so and a comparison was made for it. */
    size_t results = by_use[MAS_PART_CHECKED];
    size_t checked = results > verdict->rows_not_checked ? results - verdict->rows_not_checked : 0;
    checked = checked < verdict->compared ? checked : verdict->compared;
    return (mas_file_numbers){results + by_use[MAS_PART_INPUT] + by_use[MAS_PART_NOT_READ], checked,
                              results - checked, by_use[MAS_PART_INPUT], by_use[MAS_PART_NOT_READ]};
}

const char *mas_part_use_name(mas_part_use use)
{
    static const char *const names[] = {"checked", "input", "not_read"};
    return names[use];
}

const char *mas_share_words(size_t part, size_t whole, char buffer[MAS_MESSAGE_SIZE])
{
    double percent = part == 0 ? 0.0 : 100.0 * (double)part / (double)whole;
    if (part > 0 && part < whole && (percent < 1.0 || percent > 99.0)) {
        snprintf(buffer, MAS_MESSAGE_SIZE, "%s", percent < 1.0 ? "under 1%" : "over 99%");
    } else {
        snprintf(buffer, MAS_MESSAGE_SIZE, "%.0f%%", percent);
    }
    return buffer;
}

static void say_count(char *text, const char *before, size_t part, size_t whole, const char *after)
{
    char share[MAS_MESSAGE_SIZE];
    if (part == 0) {
        mas_say(text, "%snone %s", before, after);
    } else {
        mas_say(text, "%s%zu (%s) %s", before, part, mas_share_words(part, whole, share), after);
    }
}

const char *mas_coverage_words(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE])
{
    mas_file_numbers numbers = mas_file_numbers_of(verdict);
    snprintf(buffer, MAS_MESSAGE_SIZE, "of the file's %zu numbers", numbers.all);
    say_count(buffer, ", ", numbers.checked, numbers.all, "were checked");
    if (numbers.unchecked > 0) {
        say_count(buffer, ", ", numbers.unchecked, numbers.all, "read but not checked");
    }
    say_count(buffer, ", ", numbers.inputs, numbers.all, "taken as inputs");
    say_count(buffer, " and ", numbers.not_read, numbers.all, "not read");
    return buffer;
}

const char *mas_program_outcome_words(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE])
{
    size_t count = verdict->finding_count;
    size_t accepted = 0;
    size_t of_input = 0;
    for (size_t i = 0; i < count; i++) {
        accepted += verdict->findings[i].accepted != NULL;
        of_input += verdict->findings[i].of_input;
    }
    *buffer = '\0';
    if (count > 0) {
        mas_say(buffer, "%zu %s%s", count, count == 1 ? "finding" : "findings",
                of_input == count ? " on what cannot be meant" : "");
        if (accepted > 0) {
            mas_say(buffer, ", %zu accepted", accepted);
        }
        mas_say(buffer, "; ");
    }
    if (verdict->failed > 0 || verdict->compared == 0) {
        mas_say(buffer, "%zu of %zu checked values %s", verdict->failed, verdict->compared,
                verdict->failed == 1 ? "differs" : "differ");
    } else {
        mas_say(buffer, "the %zu checked values agree with their equations", verdict->compared);
    }
    if (verdict->strict && verdict->rows_not_checked > 0) {
        mas_say(buffer, "; %zu could not be checked, and --strict asks for all",
                verdict->rows_not_checked);
    } else if (verdict->strict && mas_verdict_unread(verdict) > 0) {
        mas_say(buffer, "; a part of the file was not understood, and --strict asks for all");
    }
    return buffer;
}

const char *mas_percent_words(double change, char buffer[MAS_MESSAGE_SIZE])
{
    double percent = 100.0 * fabs(change);
    const char *words = isnan(change)    ? "not known"
                        : isinf(change)  ? "without bound"
                        : change == 0.0  ? "none"
                        : percent < 1e-3 ? "under 0.001%"
                                         : NULL;
    if (words != NULL) {
        snprintf(buffer, MAS_MESSAGE_SIZE, "%s", words);
    } else {
        snprintf(buffer, MAS_MESSAGE_SIZE, percent < 10.0 ? "%.2g%%" : "%.0f%%", percent);
    }
    return buffer;
}

const char *mas_effect_words(mas_effect effect, char buffer[MAS_MESSAGE_SIZE])
{
    if (isnan(effect.spawning_biomass) && isnan(effect.f) && isnan(effect.reference_points)) {
        return mas_percent_words(NAN, buffer);
    }
    char change[MAS_MESSAGE_SIZE];
    *buffer = '\0';
    mas_say(buffer, "spawning biomass %s", mas_percent_words(effect.spawning_biomass, change));
    mas_say(buffer, "; F %s", mas_percent_words(effect.f, change));
    mas_say(buffer, "; reference points %s", mas_percent_words(effect.reference_points, change));
    return buffer;
}

const char *mas_process_error_words(const mas_process_error *error, char buffer[MAS_MESSAGE_SIZE])
{
    snprintf(buffer, MAS_MESSAGE_SIZE, "%zu %s, %.4g to %.4g times what is expected; log sd %.2g",
             error->count, error->count == 1 ? "value" : "values", error->least, error->most,
             error->log_sd);
    return buffer;
}

void mas_put_conventions(FILE *stream, mas_markup markup, const char *prefix,
                         const mas_verdict *verdict)
{
    for (const mas_convention *one = verdict->program.conventions; one != NULL; one = one->next) {
        fputs(prefix, stream);
        mas_put_text(stream, markup, one->words);
        fputc('\n', stream);
    }
}

void mas_put_process_errors(FILE *stream, mas_markup markup, const char *prefix,
                            const mas_verdict *verdict)
{
    char words[MAS_MESSAGE_SIZE];
    for (const mas_process_error *error = verdict->program.process_errors; error != NULL;
         error = error->next) {
        fputs(prefix, stream);
        mas_put_text(stream, markup, error->what);
        fprintf(stream, ": %s\n", mas_process_error_words(error, words));
    }
}

void mas_put_parts(FILE *stream, mas_markup markup, const char *prefix, const mas_verdict *verdict)
{
    static const char *const uses[] = {"read as results", "taken as inputs", "not read"};
    for (const mas_file_part *part = verdict->program.parts; part != NULL; part = part->next) {
        fputs(prefix, stream);
        mas_put_text(stream, markup, part->name);
        fprintf(stream, ": %zu %s%s", part->values, uses[part->use],
                part->reason != NULL ? "; " : "");
        mas_put_text(stream, markup, part->reason);
        fputc('\n', stream);
    }
}
