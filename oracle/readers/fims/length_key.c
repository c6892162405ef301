/* A fleet's numbers at length are its numbers at age times one key, which FIMS does not write. With
 * more years than ages, least squares gives what the best such key makes of each year. */
#include <gsl/gsl_linalg.h>

#include "readers/fims/fims.h"

/* A year of the landings or the index. */
typedef struct {
    fims_side *side;
    size_t year;
    double error;    /* of any of its numbers at length, given its numbers at age */
    double freedom;  /* 1 - its leverage: 0 if the key can meet it whatever it is */
    double residual; /* over `error` */
} sample;

static size_t list_samples(const fims_file *file, fims_fleet *fleet, sample *samples)
{
    const double arithmetic = 1e-12;
    size_t count = 0;
    for (fims_side *side = fleet->sides; side < fleet->sides + FIMS_SIDES; side++) {
        for (size_t year = 0; year < file->years && side->numbers_at_length.count > 0; year++) {
            double error = fims_figure(&side->numbers_at_length, 0).error;
            for (size_t i = year * file->ages; i < (year + 1) * file->ages; i++) {
                error += fims_figure(&side->numbers_at_age, i).error +
                         arithmetic * fabs(fims_value(&side->numbers_at_age, i));
            }
            if (isfinite(error) &&
                !fims_is_missing(&side->numbers_at_length, year, fleet->lengths.bins)) {
                samples[count++] = (sample){side, year, error, .freedom = 1.0};
            }
        }
    }
    return count;
}

/* Orthonormal vectors, one an age, that span the samples' numbers at age. */
static double *make_basis(size_t ages, sample *samples, size_t count, mas_pool *scratch)
{
    double *basis = mas_pool_doubles(scratch, 2 * count * ages + ages);
    if (basis == NULL) {
        return NULL;
    }
    gsl_matrix_view design = gsl_matrix_view_array(basis + count * ages, count, ages);
    gsl_vector_view factors = gsl_vector_view_array(basis + 2 * count * ages, ages);
    for (size_t i = 0; i < count * ages; i++) {
        const sample *one = &samples[i / ages];
        design.matrix.data[i] =
            fims_value(&one->side->numbers_at_age, one->year * ages + i % ages) / one->error;
    }
    gsl_linalg_QR_decomp(&design.matrix, &factors.vector);
    for (size_t age = 0; age < ages; age++) {
        double *vector = basis + age * count;
        gsl_vector_view view = gsl_vector_view_array(vector, count);
        vector[age] = 1.0;
        gsl_linalg_QR_Qvec(&design.matrix, &factors.vector, &view.vector);
        for (size_t i = 0; i < count; i++) {
            samples[i].freedom -= vector[i] * vector[i];
        }
    }
    return basis;
}

static void take_projection_off(const double *basis, size_t ages, sample *samples, size_t count)
{
    for (const double *vector = basis; vector < basis + ages * count; vector += count) {
        double along = 0.0;
        for (size_t i = 0; i < count; i++) {
            along += vector[i] * samples[i].residual;
        }
        for (size_t i = 0; i < count; i++) {
            samples[i].residual -= along * vector[i];
        }
    }
}

static bool is_free(const sample *one)
{
    const double least_freedom = 1e-4;
    return one->freedom > least_freedom;
}

/* One wrong value would pull the key towards itself, and so spoil the other years. If the worst is
 * beyond rounding, it is put where the others have it; its residual is then the whole gap. */
static void leave_out_worst(const double *basis, size_t ages, sample *samples, size_t count)
{
    sample *worst = NULL;
    double largest = (double)count;
    for (sample *one = samples; one < samples + count; one++) {
        if (is_free(one) && one->residual * one->residual > largest * one->freedom) {
            largest = one->residual * one->residual / one->freedom;
            worst = one;
        }
    }
    if (worst != NULL) {
        double gap = worst->residual / worst->freedom;
        worst->residual -= gap;
        take_projection_off(basis, ages, samples, count);
        worst->residual += gap;
    }
}

/* The errors' scaled length is at most √count, and no residual can be more than that. */
static void fit_length(const double *basis, size_t ages, sample *samples, size_t count, size_t bin,
                       size_t bins)
{
    for (sample *one = samples; one < samples + count; one++) {
        one->residual =
            fims_value(&one->side->numbers_at_length, one->year * bins + bin) / one->error;
    }
    take_projection_off(basis, ages, samples, count);
    leave_out_worst(basis, ages, samples, count);
    for (const sample *one = samples; one < samples + count; one++) {
        size_t position = one->year * bins + bin;
        double own = fims_value(&one->side->numbers_at_length, position);
        if (is_free(one)) {
            one->side->keyed[position] = (mas_figure){own - one->residual * one->error,
                                                      .error = sqrt((double)count) * one->error};
        }
    }
}

/* Sets each side's `keyed`, by year and length; a figure's error is 0 where there is none. */
void fims_fit_length_key(const fims_file *file, fims_fleet *fleet, mas_pool *pool)
{
    size_t bins = fleet->lengths.bins;
    mas_pool scratch = {0};
    sample *samples = mas_pool_take(&scratch, FIMS_SIDES * file->years, sizeof *samples);
    size_t count = samples == NULL ? 0 : list_samples(file, fleet, samples);
    const double *basis =
        count > file->ages ? make_basis(file->ages, samples, count, &scratch) : NULL;
    for (fims_side *side = fleet->sides; side < fleet->sides + FIMS_SIDES && basis != NULL;
         side++) {
        side->keyed = mas_pool_take(pool, side->numbers_at_length.count, sizeof *side->keyed);
    }
    for (size_t bin = 0; bin < bins && basis != NULL && !pool->failed; bin++) {
        fit_length(basis, file->ages, samples, count, bin, bins);
    }
    pool->failed = pool->failed || scratch.failed;
    mas_pool_free(&scratch);
}
