/* Expected values are analytic. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "html/figure.h"
#include "support.h"

static void numbers_are_rounded_for_reading(void **state)
{
    (void)state;
    static const struct {
        double value;
        const char *text;
    } examples[] = {{0.25, "0.25"},
                    {0.44003, "0.4400"},
                    {-0.0, "0"},
                    {1234.4, "1234"},
                    {999.96, "1000"},
                    {9999.6, "10,000"},
                    {-123456.7, "-123,457"},
                    {1.23456e-7, "1.235e-07"},
                    {-1e300, "-1e+300"},
                    {-INFINITY, "-Inf"},
                    {NAN, "\u2013"}};
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        char text[MAS_ROUNDED_SIZE];
        assert_string_equal(mas_rounded(examples[i].value, text), examples[i].text);
    }
}

static double multiple_of(const mas_ruler *ruler)
{
    const char *power = strstr(ruler->multiple, "1e");
    return power != NULL                     ? strtod(power, NULL)
           : strstr(ruler->multiple, "thou") ? 1e3
           : strstr(ruler->multiple, "mill") ? 1e6
           : strstr(ruler->multiple, "bill") ? 1e9
                                             : 1.0;
}

static void check_ruler(double least, double most, bool logarithmic, bool rounded)
{
    mas_extent extent = {0};
    mas_extent_add(&extent, least, logarithmic);
    mas_extent_add(&extent, most, logarithmic);
    mas_ruler ruler = mas_ruler_make(&(mas_plot_axis){.logarithmic = logarithmic}, extent, rounded);
    ruler.end = 1.0;
    assert_true(mas_ruler_at(&ruler, least) > -1e-4 && mas_ruler_at(&ruler, most) < 1.0 + 1e-4);
    assert_in_range(ruler.tick_count, 2, 12);
    for (size_t i = 0; i < ruler.tick_count; i++) {
        double read = strtod(ruler.tick_texts[i], NULL) * multiple_of(&ruler);
        assert_true(fabs(mas_ruler_at(&ruler, read) - mas_ruler_at(&ruler, ruler.ticks[i])) < 1e-4);
        assert_true(i == 0 || ruler.ticks[i] > ruler.ticks[i - 1]);
    }
}

static void an_axis_covers_its_values_and_its_ticks_tell_the_truth(void **state)
{
    (void)state;
    static const double spans[] = {0.0, 1e-15, 3e-9, 1e-4, 0.37, 1.0, 19.0, 1e5};
    for (int power = -290; power <= 290; power += power > -20 && power < 20 ? 1 : 30) {
        for (size_t i = 0; i < sizeof spans / sizeof *spans; i++) {
            double least = 1.7 * pow(10.0, power);
            double most = least * (1.0 + spans[i]);
            for (int rounded = 0; rounded < 2; rounded++) {
                check_ruler(least, most, false, rounded);
                check_ruler(-most, -least, false, rounded);
                check_ruler(-least, most, false, rounded);
                check_ruler(least, most, true, rounded);
            }
        }
    }
}

/* The path of a series on axes that put x and y where they are. The caller frees it. */
static char *drawn(mas_plot_series series, double x_high)
{
    char *text = NULL;
    size_t size = 0;
    mas_figure figure = {.stream = open_memstream(&text, &size),
                         .x = {.high = x_high, .end = 100.0},
                         .y = {.high = 100.0, .end = 100.0}};
    mas_draw_range(&figure, &series);
    mas_draw_series(&figure, &series);
    fclose(figure.stream);
    return text;
}

static void a_value_that_is_not_finite_is_a_gap(void **state)
{
    (void)state;
    const double y[] = {10.0, 20.0, NAN, 40.0, INFINITY, 60.0, 70.0};
    const double high[] = {11.0, 21.0, 31.0, 41.0, 51.0, 61.0, 71.0};
    char *line = drawn((mas_plot_series){.count = 7, .y = y}, 100.0);
    char *band =
        drawn((mas_plot_series){.style = MAS_BAND, .count = 7, .low = y, .high = high}, 100.0);
    assert_non_null(strstr(line, "\"M1.0 10.0h0L2.0 20.0M4.0 40.0h0M6.0 60.0h0L7.0 70.0\""));
    assert_non_null(
        strstr(band, "\"M1.0 11.0L2.0 21.0L2.0 20.0L1.0 10.0M4.0 41.0L4.0 40.0M6.0 61.0"));
    free(line);
    free(band);
}

static void thinning_keeps_a_lone_spike(void **state)
{
    (void)state;
    const size_t count = 100000;
    double *y = calloc(count, sizeof *y);
    assert_non_null(y);
    for (size_t i = 0; i < count; i++) {
        y[i] = i == 31415 ? 97.0 : i == 77777 ? 3.0 : 50.0 + (double)(i % 7);
    }
    for (mas_style style = MAS_LINE; style <= MAS_BARS; style++) {
        bool band = style == MAS_BAND;
        char *path = drawn((mas_plot_series){NULL, style, count, .y = y, .low = band ? y : NULL,
                                             .high = band ? y : NULL},
                           (double)count);
        assert_true(strlen(path) < 12000);
        assert_non_null(strstr(path, style == MAS_BARS                           ? "V97.0"
                                     : style == MAS_POINTS || style == MAS_RINGS ? "M31 97"
                                                                                 : "31.4 97.0"));
        assert_true(style == MAS_BARS || strstr(path, "77.8 3.0") != NULL ||
                    strstr(path, "M78 3") != NULL);
        free(path);
    }
    free(y);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_rounded_for_reading),
        cmocka_unit_test(an_axis_covers_its_values_and_its_ticks_tell_the_truth),
        cmocka_unit_test(a_value_that_is_not_finite_is_a_gap),
        cmocka_unit_test(thinning_keeps_a_lone_spike)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
