/* A small case whose objective is chosen by its priors, so that its derivatives are known. */
#ifndef MASREF_TEST_FIT_FIXTURE_H
#define MASREF_TEST_FIT_FIXTURE_H

#include <stdio.h>

#include "masref/case_io.h"
#include "masref/fit.h"
#include "support.h"

/* `rest` is further keys of the case. */
static inline mas_case *case_with(const char *rest)
{
    char text[4096];
    snprintf(
        text, sizeof text,
        "{'masref': 1, 'ages': {'first': 1, 'plus': 4}, 'years': {'first': 2001, 'last': 2003},"
        " 'areas': ['a', 'b', 'c'], 'seasons': [0.3, 0.7], 'populations': [{'name': 'p',"
        " 'natural_mortality': {'by': ['age', 'sex'],"
        "   'values': [[0.5, 0.6], [0.3, 0.4], [0.2, 0.25], [0.2, 0.25]]},"
        " 'weight': {'model': 'empirical', 'at_age': 2}, 'spawning_time': 0.4,"
        " 'maturity': {'model': 'logistic', 'a50': 2.5, 'slope': 0.5},"
        " 'recruitment': {'model': 'beverton_holt', 'r0': 900, 'steepness': 0.7, 'sigma': 0.5},"
        " 'movement': [[0.7, 0.2, 0.1], [0, 0.6, 0.4], [0.25, 0.75, 0]]}],"
        " 'fleets': [{'name': 'g', 'selectivity': {'model': 'empirical', 'at_age': 1},"
        "   'initial_f': 0.02, 'f': {'by': ['year'], 'values': [0.1, 0, 0.3]}}], %s}",
        rest);
    return case_from_text(text);
}

typedef struct {
    mas_case *model;
    mas_estimation *estimation;
    mas_observations observations;
    mas_problem *problem;
} fixture;

/* Takes over the case. */
static inline void fixture_open(fixture *made, mas_case *model)
{
    mas_messages messages = {0};
    *made = (fixture){.model = model};
    assert_ok(mas_estimation_create(model, &made->estimation, &messages), &messages);
    assert_ok(mas_case_observations(model, NULL, &made->observations, &messages), &messages);
    assert_ok(
        mas_problem_create(made->estimation, model, &made->observations, &made->problem, &messages),
        &messages);
}

static inline void fixture_close(fixture *made)
{
    mas_problem_free(made->problem);
    mas_observations_free(&made->observations);
    mas_estimation_free(made->estimation);
    mas_case_free(made->model);
}

#endif
