/* One way to plant each fault of the catalogue. */
#ifndef MASREF_TEST_PLANTERS_H
#define MASREF_TEST_PLANTERS_H

#include "masref/observations.h"
#include "masref/run.h"

/* A case, and its results without and with a fault. */
typedef struct {
    mas_case *model;
    mas_observations observations;
    mas_table right, faulty;
    bool by_comparison; /* the fault shows only against the right table */
} planting;

typedef struct planter {
    const char *fault; /* the cause's name, and after a slash which form of it */
    bool (*plant)(const struct planter *how, uint64_t seed, planting *made); /* false to skip */
    unsigned features;
    void (*spoil)(mas_case *model);
    void (*misprint)(const mas_case *model, mas_table *table);

    /* Fields of the case that is given, and then of the one that was run: JSON with ' for ", whose
     * keys are pointers with * for every entry of a list, and in which null removes a field. */
    const char *given, *ran;
} planter;

/* choices.c: makes such changes in a case. False if it does not load with them. */
bool change_fields(mas_case **model, const char *fields);

/* Ends with a NULL fault. */
extern const planter planters[];

void planting_free(planting *made);

/* As a program would print them. */
void round_to_digits(mas_table *table, int digits);

#endif
