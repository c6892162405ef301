/* Choosing the candidates to switch, by arithmetic alone. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

#include "diagnose/combination/combination.h"

/* Least squares for the numbers of a move, each kept within its range. */
static void solve_numbers(const climb *search, size_t group, const size_t *places, size_t unknowns,
                          move *made, errors left)
{
    double products[MOST_SOLVED * MOST_SOLVED] = {0};
    double steps[MOST_SOLVED] = {0};
    size_t rows = search->samples[group].count;
    for (size_t one = 0; one < unknowns; one++) {
        const double *slope = search->candidates[made->members[places[one]]].slope[group];
        for (size_t i = 0; i < rows; i++) {
            steps[one] -= slope[i] * left[i];
            for (size_t other = 0; other < unknowns; other++) {
                products[one * unknowns + other] +=
                    slope[i] * search->candidates[made->members[places[other]]].slope[group][i];
            }
        }
        products[one * unknowns + one] *= 1.0 + 1e-12;
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(products, unknowns, unknowns);
    gsl_vector_view vector = gsl_vector_view_array(steps, unknowns);
    bool solved = gsl_linalg_cholesky_decomp1(&matrix.matrix) == GSL_SUCCESS &&
                  gsl_linalg_cholesky_svx(&matrix.matrix, &vector.vector) == GSL_SUCCESS;
    for (size_t one = 0; one < unknowns; one++) {
        const candidate *own = &search->candidates[made->members[places[one]]];
        const mas_choice *choice = mas_offer_of(own->cause)->choice;
        double step = solved ? steps[one] : 0.0;
        double number = mas_number_near(choice, choice->low > 0.0 ? own->number * exp(step)
                                                                  : own->number + step);
        made->numbers[places[one]] = number;
        step = mas_on_scale(choice, number) - mas_on_scale(choice, own->number);
        for (size_t i = 0; i < rows; i++) {
            left[i] += step * own->slope[group][i];
        }
    }
}

static void foresee(const climb *search, size_t group, move *made)
{
    size_t rows = search->samples[group].count;
    size_t places[MOST_IN_MOVE];
    size_t unknowns = 0;
    errors left;
    memcpy(left, search->present[group], sizeof left);
    made->score = 0.0;
    for (size_t place = 0; place < made->count; place++) {
        const candidate *one = &search->candidates[made->members[place]];
        for (size_t i = 0; i < rows; i++) {
            left[i] += one->effect[group][i];
        }
        made->score += one->cost;
        places[unknowns] = place;
        unknowns += one->solved_for;
    }
    /* A number fits any one row. */
    if (unknowns > MOST_SOLVED || (unknowns > 0 && unknowns + 2 > rows)) {
        made->score = INFINITY;
    } else if (unknowns > 0) {
        solve_numbers(search, group, places, unknowns, made, left);
    }
    made->score += mas_misfit(left, rows);
}

/* Takes a candidate out of the move, or puts it in. False if it does not go with the others. */
static bool toggle(const climb *search, move *made, size_t position)
{
    bool goes = made->count < MOST_IN_MOVE;
    for (size_t place = 0; place < made->count; place++) {
        if (made->members[place] == position) {
            made->members[place] = made->members[--made->count];
            return true;
        }
        goes = goes && !search->candidates[position].conflicts[made->members[place]];
    }
    if (goes) {
        made->members[made->count++] = position;
    }
    return goes;
}

/* The best of the moves that differ from one by up to `depth` of some candidates. */
static void look_around(const climb *search, size_t group, const size_t *positions, size_t count,
                        const move *from, int depth, move *best)
{
    for (size_t i = 0; i < count && depth > 0; i++) {
        move made = *from;
        if (toggle(search, &made, positions[i])) {
            foresee(search, group, &made);
            *best = made.score < best->score - 1e-6 ? made : *best;
            look_around(search, group, positions + i + 1, count - i - 1, &made, depth - 1, best);
        }
    }
}

static bool has_effect(const climb *search, const candidate *one, size_t group, double least)
{
    bool any = false;
    for (size_t row = 0; row < search->samples[group].count; row++) {
        any = any || fabs(one->effect[group][row]) > least ||
              (one->solved_for && fabs(one->slope[group][row]) > least);
    }
    return any;
}

static bool may_switch(const climb *search, const candidate *one, size_t group, bool sparing)
{
    bool may = one->measured && (search->solves || !one->solved_for) &&
               has_effect(search, one, group, 0.01);
    for (size_t other = 0; other < search->sample_count && may && sparing; other++) {
        may = one->solved_for || !mas_is_fitted(search, other) ||
              !has_effect(search, one, other, 2.0);
    }
    return may;
}

void mas_plan_move(const climb *search, size_t group, bool sparing, move moves[2])
{
    const size_t most_for_triples = 24;
    size_t positions[MOST_CANDIDATES];
    size_t count = 0;
    for (size_t i = 0; i < search->count; i++) {
        positions[count] = i;
        count += may_switch(search, &search->candidates[i], group, sparing);
    }
    move best = {0};
    foresee(search, group, &best);
    moves[0] = moves[1] = best;
    for (int step = 0; step < MOST_IN_MOVE; step++) {
        for (int depth = 2; depth <= 2 + (count <= most_for_triples); depth++) {
            look_around(search, group, positions, best.score < moves[1].score ? 0 : count,
                        &moves[1], depth, &best);
        }
        if (!(best.score < moves[1].score)) {
            break;
        }
        moves[0] = step == 0 ? best : moves[0];
        moves[1] = best;
    }
}
