/* The library's sort, on the orders that are hard for quicksort. */
#include "core/sort.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

enum { MOST = 3000, WORDS = 7 };

static int compare_first_words(const void *a, const void *b) {
    return sc_compare_counts(*(const uint32_t *)a, *(const uint32_t *)b);
}

static uint32_t key_of(int pattern, uint32_t i, uint32_t count) {
    const uint32_t keys[] = {i, count - i, i % 3, i * 2654435761U >> 20,
                             i < count / 2 ? i : count - i};
    return keys[pattern];
}

static void items_of_any_size_come_out_in_order_and_whole(void **state) {
    (void)state;
    static uint32_t items[MOST * WORDS];
    for (size_t words = 2; words <= WORDS; words++) {
        for (uint32_t count = 0; count <= MOST; count += 1 + count / 3) {
            for (int pattern = 0; pattern < 5; pattern++) {
                for (size_t i = 0; i < count * words; i++) {
                    const uint32_t item = (uint32_t)(i / words);
                    items[i] = i % words ? item : key_of(pattern, item, count);
                }
                sc_sort(NULL, items, count, words * sizeof *items, compare_first_words);
                bool seen[MOST] = {0};
                for (const uint32_t *item = items; item < items + count * words; item += words) {
                    assert_true(item == items || *(item - words) <= *item);
                    assert_int_equal(*item, key_of(pattern, item[1], count));
                    assert_int_equal(item[words - 1], item[1]);
                    assert_false(seen[item[1]]);
                    seen[item[1]] = true;
                }
            }
        }
    }
}

/* The adversary of McIlroy, "A Killer Adversary for Quicksort", decides each item's value only when
 * it must, so that every pivot turns out to be among the smallest. */
static uint32_t value[MOST], decided, likely_pivot;
static size_t comparisons;

static int compare_as_adversary(const void *first, const void *second) {
    const uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
    comparisons++;
    if (value[a] == MOST && value[b] == MOST) {
        value[a == likely_pivot ? a : b] = decided++;
    }
    likely_pivot = value[a] == MOST ? a : value[b] == MOST ? b : likely_pivot;
    return sc_compare_counts(value[a], value[b]);
}

static void no_order_takes_quadratic_time(void **state) {
    (void)state;
    static uint32_t items[MOST];
    for (uint32_t i = 0; i < MOST; i++) {
        items[i] = i;
        value[i] = MOST;
    }
    /* The first two are out of order, so that the test for sorted input ends at once. */
    value[1] = decided++;
    sc_sort(NULL, items, MOST, sizeof *items, compare_as_adversary);
    for (size_t i = 1; i < MOST; i++) {
        assert_true(value[items[i - 1]] <= value[items[i]]);
    }
    assert_in_range(comparisons, 20 * MOST, 60 * MOST);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(items_of_any_size_come_out_in_order_and_whole),
        cmocka_unit_test(no_order_takes_quadratic_time)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
