/* Sets of causes. A choice may be in one several times, for different gears, say; those have the
 * same words, and are one finding. */
#include "diagnose/diagnose.h"

void mas_drop_cause(mas_hypothesis *hypothesis, const mas_cause *cause)
{
    size_t kept = 0;
    for (size_t i = 0; i < hypothesis->cause_count; i++) {
        hypothesis->causes[kept] = hypothesis->causes[i];
        kept += cause == NULL || hypothesis->causes[i]->words != cause->words;
    }
    hypothesis->cause_count = kept;
}

bool mas_repeats_a_cause(const mas_hypothesis *hypothesis, size_t position)
{
    for (size_t i = 0; i < position; i++) {
        if (hypothesis->causes[i]->words == hypothesis->causes[position]->words) {
            return true;
        }
    }
    return false;
}

bool mas_causes_conflict(const mas_cause *one, const mas_cause *other)
{
    return one == other || (one->term != MAS_NO_TERM && one->term == other->term) ||
           mas_changes_conflict(one->edit, other->edit);
}

bool mas_switch_cause(mas_hypothesis *hypothesis, size_t fixed, const mas_cause *cause)
{
    for (size_t i = 0; i < fixed; i++) {
        if (mas_causes_conflict(hypothesis->causes[i], cause)) {
            return false;
        }
    }
    size_t kept = fixed;
    bool was_in = false;
    for (size_t i = fixed; i < hypothesis->cause_count; i++) {
        was_in = was_in || hypothesis->causes[i] == cause;
        hypothesis->causes[kept] = hypothesis->causes[i];
        kept += !mas_causes_conflict(hypothesis->causes[kept], cause);
    }
    hypothesis->cause_count = kept;
    if (!was_in && kept < MAS_MOST_CAUSES) {
        hypothesis->causes[hypothesis->cause_count++] = cause;
    }
    return was_in || kept < MAS_MOST_CAUSES;
}

size_t mas_add_choice(mas_hypothesis *hypothesis, const mas_offer **offer)
{
    const mas_choice *choice = (*offer)->choice;
    size_t added = 0;
    for (; *offer != NULL && (*offer)->choice == choice; *offer = (*offer)->next) {
        added += !mas_is_solved_for(choice) &&
                 mas_switch_cause(hypothesis, hypothesis->cause_count, &(*offer)->cause);
    }
    return added;
}

/* There are about a hundred causes to choose from, a few gears for one choice, and a hundred
 * numbers to solve for. A slip is rarer than a choice. */
double mas_cost_of(const mas_hypothesis *hypothesis, size_t first)
{
    double cost = 0.0;
    for (size_t i = first; i < hypothesis->cause_count; i++) {
        const mas_offer *offer = mas_offer_of(hypothesis->causes[i]);
        cost += mas_repeats_a_cause(hypothesis, i)        ? 0.5
                : offer == NULL || offer->choice->is_slip ? 2.5
                : mas_is_solved_for(offer->choice)        ? 4.0
                                                          : 2.0;
    }
    return cost;
}
