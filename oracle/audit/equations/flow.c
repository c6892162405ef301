#include "audit/equations/flow.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

#include "audit/auditor.h"

/* The integral is the upper right quarter of exp([A I; 0 0]). */
bool mas_exponentiate(size_t areas, const double *exponent, bool mean, double *result)
{
    size_t size = mean ? 2 * areas : areas;
    mas_pool pool = {0};
    double *room = mas_pool_doubles(&pool, 2 * size * size);
    if (room == NULL) {
        return false;
    }
    bool finite = true;
    for (size_t from = 0; from < areas; from++) {
        for (size_t to = 0; to < areas; to++) {
            room[from * size + to] = exponent[from * areas + to];
            finite = finite && isfinite(exponent[from * areas + to]);
        }
        if (mean) {
            room[from * size + areas + from] = 1.0;
        }
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(room, size, size);
    gsl_matrix_view power = gsl_matrix_view_array(room + size * size, size, size);
    mas_gsl_never_abort();
    finite = finite && gsl_linalg_exponential_ss(&matrix.matrix, &power.matrix, GSL_PREC_DOUBLE) ==
                           GSL_SUCCESS;
    for (size_t from = 0; from < areas; from++) {
        for (size_t to = 0; to < areas; to++) {
            result[from * areas + to] =
                finite ? gsl_matrix_get(&power.matrix, from, size - areas + to) : NAN;
        }
    }
    mas_pool_free(&pool);
    return true;
}

/* All areas of a cohort share one exponential, so the latest is kept with what it was made from. */
typedef struct mas_flow {
    double *exponent;       /* [from][to], and then by area the error of the diagonal */
    double *shares, *error; /* [from][to] */
} flow;

static flow *flow_of(mas_auditor *audit, mas_cell at, mas_flow_kind kind)
{
    size_t areas = mas_model(audit)->area_count;
    mas_cell stride;
    size_t cohorts = mas_lay_out(
        mas_model(audit), MAS_BY_POPULATION | MAS_BY_SEX | MAS_BY_AGE | MAS_BY_SEASON, &stride);
    if (audit->flows == NULL) {
        audit->flows = mas_pool_take(&audit->pool, MAS_FLOW_KINDS * cohorts, sizeof(flow));
    }
    flow *kept =
        audit->flows == NULL ? NULL : &audit->flows[kind * cohorts + mas_offset(&stride, at)];
    if (kept != NULL && kept->exponent == NULL) {
        kept->exponent = mas_pool_unknowns(&audit->pool, areas * (areas + 1));
        kept->shares = mas_pool_unknowns(&audit->pool, areas * areas);
        kept->error = mas_pool_doubles(&audit->pool, areas * areas);
    }
    return audit->pool.failed ? NULL : kept;
}

/* No share can rise with any Z, and none can fall by more than it rises when every Z is at its
 * least. Where Z is nearly exact, the difference of two exponentials would be all noise, and the
 * largest error of a Z bounds it. */
static bool fill_flow(flow *kept, size_t areas, bool mean)
{
    const double nearly_exact = 1e-10;
    const double *z_error = &kept->exponent[areas * areas];
    double largest = 0.0;
    memcpy(kept->error, kept->exponent, areas * areas * sizeof *kept->error);
    for (size_t area = 0; area < areas; area++) {
        kept->error[area * areas + area] += fmin(z_error[area], 50.0);
        largest = fmax(largest, z_error[area]);
    }
    bool done = mas_exponentiate(areas, kept->exponent, mean, kept->shares) &&
                (largest < nearly_exact || mas_exponentiate(areas, kept->error, mean, kept->error));
    for (size_t i = 0; i < areas * areas; i++) {
        kept->error[i] = largest < nearly_exact ? kept->shares[i] * growth_by(largest)
                                                : fabs(kept->error[i] - kept->shares[i]);
    }
    return done;
}

/* Fills xA as a flow holds it. Returns a figure that rests on all that went into it. */
static mas_figure gather(mas_auditor *audit, mas_cell at, double elapsed, double *exponent)
{
    size_t areas = mas_model(audit)->area_count;
    mas_figure basis = exact(0.0);
    for (size_t from = 0; from < areas; from++) {
        mas_figure loss = mas_get(audit, MAS_TERM_Z, mas_between(at, from, from));
        for (size_t to = 0; to < areas; to++) {
            mas_figure rate = to == from
                                  ? exact(0.0)
                                  : mas_get(audit, MAS_TERM_MOVEMENT, mas_between(at, from, to));
            exponent[from * areas + to] = elapsed * rate.value;
            loss = sum(loss, rate);
        }
        exponent[from * areas + from] = -elapsed * loss.value;
        exponent[areas * areas + from] = elapsed * loss.error;
        basis = from_both(basis, loss, 0.0, 0.0);
    }
    return basis;
}

/* The inputs may need other flows, so they are all in hand before this one is looked up. */
static mas_figure flowed(mas_auditor *audit, mas_cell at, mas_flow_kind kind, double elapsed,
                         const mas_figure *numbers, double *exponent)
{
    size_t areas = mas_model(audit)->area_count;
    size_t bytes = areas * (areas + 1) * sizeof *exponent;
    mas_figure total = gather(audit, at, elapsed, exponent);
    flow *kept = total.lacks == 0 ? flow_of(audit, at, kind) : NULL;
    if (kept == NULL) {
        return sum(total, lacking(MAS_TERM_Z));
    }
    if (memcmp(kept->exponent, exponent, bytes) != 0) {
        memcpy(kept->exponent, exponent, bytes);
        audit->pool.failed = !fill_flow(kept, areas, kind == MAS_FLOW_MEAN);
    }
    for (size_t from = 0; from < areas; from++) {
        size_t route = from * areas + at.area;
        mas_figure share = {kept->shares[route], .error = kept->error[route]};
        total = sum(total, product(numbers[from], share));
    }
    return total;
}

mas_figure mas_flowed_numbers(mas_auditor *audit, mas_cell at, size_t year, mas_flow_kind kind,
                              double elapsed)
{
    size_t areas = mas_model(audit)->area_count;
    mas_pool pool = {0};
    mas_figure *numbers = mas_pool_take(&pool, areas, sizeof *numbers);
    double *exponent = mas_pool_doubles(&pool, areas * (areas + 1));
    mas_cell source = at;
    source.year = year;
    for (source.area = 0; source.area < areas && !pool.failed; source.area++) {
        numbers[source.area] = mas_get(audit, MAS_TERM_NUMBERS, source);
    }
    mas_figure fish = pool.failed ? lacking(MAS_TERM_NUMBERS)
                                  : flowed(audit, at, kind, elapsed, numbers, exponent);
    audit->pool.failed = audit->pool.failed || pool.failed;
    mas_pool_free(&pool);
    return fish;
}
