#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/random.h"
#include "masref/shards.h"
#include "support.h"

enum {
    COUNT = 7,
    WIDTH = 8
};

static const char *const words[] = {"mse", "--seed=3", "--", "a \"b\".json"};

/* Returns how many replicates it computed. */
static size_t compute(const mas_sharding *sharding, mas_replicates *results)
{
    mas_messages messages = {0};
    assert_ok(mas_replicates_begin(sharding, COUNT, WIDTH, results, &messages), &messages);
    for (size_t i = results->first; i < results->end; i++) {
        gsl_rng *generator = mas_random_stream(3, i);
        const double values[WIDTH] = {gsl_rng_uniform(generator) / 3.0,
                                      -0.0,
                                      NAN,
                                      INFINITY,
                                      -INFINITY,
                                      DBL_MAX,
                                      4.9e-324,
                                      0.1 + 0.2};
        memcpy(mas_replicate(results, i), values, sizeof values);
        assert_true(mas_replicate_set_note(results, i, i == 4 ? "\"caf\xC3\xA9\"\r\n\\" : NULL));
        gsl_rng_free(generator);
    }
    assert_ok(mas_replicates_end(results, &messages), &messages);
    return results->end - results->first;
}

static size_t run_shard(const char *path, size_t shard, size_t count, uint64_t fingerprint)
{
    const mas_sharding sharding = {shard, count, path, true, words, 4, NULL, fingerprint};
    mas_replicates results;
    const size_t computed = compute(&sharding, &results);
    assert_false(results.whole);
    mas_replicates_free(&results);
    return computed;
}

static void merged_values_are_the_same_bits(void **state)
{
    (void)state;
    mas_replicates whole;
    assert_int_equal(compute(NULL, &whole), COUNT);
    for (size_t count = 1; count <= COUNT + 2; count += 2) {
        const char *paths[COUNT + 2];
        size_t computed = 0;
        for (size_t shard = 1; shard <= count; shard++) {
            char name[48];
            snprintf(name, sizeof name, "%zu-of-%zu", shard, count);
            paths[count - shard] = temporary_path(name);
            computed += run_shard(paths[count - shard], shard, count, UINT64_MAX - 1);
        }
        assert_int_equal(computed, COUNT);
        mas_messages messages = {0};
        mas_shard_set *set = NULL;
        assert_ok(mas_shard_set_read(paths, count, &set, &messages), &messages);
        size_t word_count = 0;
        assert_string_equal(mas_shard_set_words(set, &word_count)[3], words[3]);
        mas_replicates merged;
        mas_sharding sharding = {.merged = set, .fingerprint = UINT64_MAX - 1};
        assert_int_equal(compute(&sharding, &merged), 0);
        assert_true(merged.whole);
        assert_memory_equal(merged.values, whole.values, sizeof(double) * COUNT * WIDTH);
        assert_string_equal(mas_replicate_note(&merged, 4), mas_replicate_note(&whole, 4));
        assert_null(mas_replicate_note(&merged, 5));
        mas_replicates_free(&merged);
        sharding.fingerprint++;
        assert_int_equal(mas_replicates_begin(&sharding, COUNT, WIDTH, &merged, &messages),
                         MAS_BAD_INPUT);
        mas_replicates_free(&merged);
        mas_shard_set_free(set);
    }
    mas_replicates_free(&whole);
}

static void only_the_same_shard_is_resumed(void **state)
{
    (void)state;
    const char *path = temporary_file("resumed", "{\"masref_shard\": 1, \"vers");
    assert_int_equal(run_shard(path, 2, 3, 5), 2);
    assert_int_equal(run_shard(path, 2, 3, 5), 0);
    assert_int_equal(run_shard(path, 2, 3, 6), 2);
    assert_int_equal(run_shard(path, 3, 3, 6), 3);
    assert_int_equal(run_shard(path, 3, 4, 6), 2);
}

static uint64_t fingerprint_of(const char *first, const char *second)
{
    mas_sharding sharding = {0};
    mas_sharding_text(&sharding, first);
    mas_sharding_text(&sharding, second);
    return sharding.fingerprint;
}

static void a_fingerprint_keeps_texts_apart(void **state)
{
    (void)state;
    assert_int_not_equal(fingerprint_of("1", "23"), fingerprint_of("12", "3"));
    assert_int_not_equal(fingerprint_of("1", "2"), fingerprint_of("2", "1"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(merged_values_are_the_same_bits),
                                       cmocka_unit_test(only_the_same_shard_is_resumed),
                                       cmocka_unit_test(a_fingerprint_keeps_texts_apart)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
