#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <simdclip/simdclip.h>

/* Geometries are spelled in hexadecimal. These are little-endian doubles. */
#define D0 "0000000000000000"
#define D1 "000000000000f03f"
#define D2 "0000000000000040"
#define D3 "0000000000000840"
#define D4 "0000000000001040"
#define D6 "0000000000001840"
#define D8 "0000000000002040"
#define DNAN "000000000000f87f"
/* Big-endian. */
#define B0 "0000000000000000"
#define B1 "3ff0000000000000"
#define B4 "4010000000000000"
#define B8 "4020000000000000"

#define LINE(count) "0102000000" count "000000"
#define MULTI(count) "0105000000" count "000000"
#define COLLECTION(count) "0107000000" count "000000"
#define POINT "0101000000"
#define POINTS(count) "0104000000" count "000000"
#define POLYGON(count) "0103000000" count "000000"
#define POLYGONS(count) "0106000000" count "000000"
#define SMALL_RING "04000000" D1 D1 D3 D1 D1 D3 D1 D1
#define WEDGE POLYGON("01") "04000000" D0 D0 D8 D0 D0 D4 D0 D0
#define WEDGE_KEPT POLYGON("01") "05000000" D4 D2 D0 D4 D0 D0 D4 D0 D4 D2
#define INSIDE LINE("02") D1 D1 D3 D1
#define OUTSIDE LINE("02") D6 D6 D8 D8
#define CROSSING LINE("02") D0 D1 D8 D1
#define CROSSING_KEPT LINE("02") D0 D1 D4 D1

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { ROOM = 1024, ROWS = 8, POISON = 0x5a };
enum { CUT = SIMDCLIP_FLAG_CUT_START | SIMDCLIP_FLAG_CUT_END };

static const simdclip_window box = {.xmax = 4, .ymax = 4};

typedef struct answer {
    simdclip_status status;
    simdclip_result result;
    uint8_t bytes[ROOM];
    int64_t offsets[ROWS + 1];
    size_t source[ROWS];
    uint8_t flags[ROWS];
    uint64_t cell[ROWS];
} answer;

static size_t from_hex(const char *hex, uint8_t *bytes) {
    const size_t size = strlen(hex) / 2;
    for (size_t i = 0; i < size; i++) {
        const char pair[] = {hex[2 * i], hex[2 * i + 1], 0};
        bytes[i] = (uint8_t)strtoul(pair, NULL, 16);
    }
    return size;
}

/* Clips a copy of exactly the input's size, so that a sanitizer sees any read past it. */
static answer clip(const simdclip_window *window, simdclip_wkb input,
                   const simdclip_options *options) {
    answer got;
    memset(&got, POISON, sizeof got);
    const simdclip_wkb_output output = {got.bytes,  ROOM,      got.offsets, ROWS,
                                        got.source, got.flags, got.cell};
    uint8_t *copy = malloc(input.byte_count + 1);
    assert_non_null(copy);
    input.bytes = memcpy(copy + 1, input.bytes, input.byte_count);
    got.status = simdclip_clip_wkb(window, &input, &output, options, &got.result);
    free(copy);
    return got;
}

static answer clip_hex(const simdclip_window *window, const char *const *hex, size_t count,
                       const simdclip_options *options) {
    uint8_t bytes[ROOM] = {0};
    int64_t offsets[ROWS + 1] = {3};
    for (size_t i = 0; i < count; i++) {
        offsets[i + 1] = offsets[i] + (int64_t)from_hex(hex[i], bytes + offsets[i]);
    }
    return clip(window, (simdclip_wkb){bytes, (size_t)offsets[count], offsets, count}, options);
}

static void assert_row(const answer *got, size_t row, const char *hex, size_t source, int flags) {
    uint8_t bytes[ROOM];
    const size_t size = from_hex(hex, bytes);
    assert_int_equal(got->status, SIMDCLIP_OK);
    assert_true(row < got->result.count);
    assert_int_equal(got->offsets[row + 1] - got->offsets[row], size);
    assert_memory_equal(got->bytes + got->offsets[row], bytes, size);
    assert_int_equal(got->source[row], source);
    assert_int_equal(got->flags[row], flags);
}

static void assert_refused(const answer *got, const char *message) {
    assert_int_equal(got->status, SIMDCLIP_BAD_INPUT);
    if (strstr(got->result.message, message) == NULL) {
        fail_msg("\"%s\" lacks \"%s\"", got->result.message, message);
    }
    assert_int_equal(got->bytes[0], POISON);
    assert_int_equal(got->offsets[0] & 0xff, POISON);
}

/* clang-format off */
static const char *const forms[][2] = {
    {CROSSING, MULTI("01") CROSSING_KEPT},
    /* Big-endian */
    {"000000000200000002" B0 B1 B8 B1,
     "000000000500000001" "000000000200000002" B0 B1 B4 B1},
    /* A big-endian member of a little-endian whole */
    {MULTI("01") "000000000200000002" B0 B1 B8 B1, MULTI("01") CROSSING_KEPT},
    /* ISO Z, M and ZM */
    {"01ea03000002000000" D0 D1 D0 D8 D1 D2,
     "01ed03000001000000" "01ea03000002000000" D0 D1 D0 D4 D1 D1},
    {"01d207000002000000" D0 D1 D0 D8 D1 D2,
     "01d507000001000000" "01d207000002000000" D0 D1 D0 D4 D1 D1},
    {"01ba0b000002000000" D0 D1 D0 D2 D8 D1 D2 D4,
     "01bd0b000001000000" "01ba0b000002000000" D0 D1 D0 D2 D4 D1 D1 D3},
    /* Extended M, and Z with an SRID */
    {"010200004002000000" D0 D1 D0 D8 D1 D2,
     "010500004001000000" "010200004002000000" D0 D1 D0 D4 D1 D1},
    {"01020000a0e610000002000000" D0 D1 D0 D8 D1 D2,
     "01050000a0e610000001000000" "010200008002000000" D0 D1 D0 D4 D1 D1},
    /* GeoPackage, without and with an envelope */
    {"47500001e6100000" CROSSING, MULTI("01") CROSSING_KEPT},
    {"47500003e6100000" D0 D8 D1 D1 CROSSING, MULTI("01") CROSSING_KEPT},
    /* Nested collections with an empty point and an empty polygon */
    {COLLECTION("04") "0101000000" DNAN DNAN COLLECTION("01") MULTI("01") CROSSING
     "010300000000000000" INSIDE,
     MULTI("02") CROSSING_KEPT INSIDE},
    /* Points, and areas */
    {POINTS("03") POINT D1 D1 POINT D6 D6 POINT D4 D4, POINTS("02") POINT D1 D1 POINT D4 D4},
    {WEDGE, POLYGONS("01") WEDGE_KEPT},
    {POLYGONS("02") POLYGON("00") WEDGE, POLYGONS("01") WEDGE_KEPT},
    {"00" "20000003" "000010e6" "00000001" "00000004" B0 B0 B8 B0 B0 B8 B0 B0,
     "00" "20000006" "000010e6" "00000001" "00" "00000003" "00000001" "00000005"
     B4 B4 B0 B4 B0 B0 B4 B0 B4 B4},
    /* Points and lines are gathered; areas may overlap, so they stay apart */
    {COLLECTION("05") WEDGE CROSSING POINT D1 D1 POLYGON("01") SMALL_RING INSIDE,
     COLLECTION("04") POINTS("01") POINT D1 D1 MULTI("02") CROSSING_KEPT INSIDE
     POLYGONS("01") WEDGE_KEPT POLYGONS("01") POLYGON("01") SMALL_RING},
};
/* clang-format on */

static void every_form_comes_back_as_it_went_in(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(forms); i++) {
        /* The neighbours make the dimensions change within a batch. */
        const char *const input[] = {INSIDE, forms[i][0], CROSSING};
        const answer got = clip_hex(&box, input, COUNT(input), NULL);
        assert_row(&got, 0, MULTI("01") INSIDE, 0, 0);
        assert_row(&got, 1, forms[i][1], 1, CUT);
        assert_row(&got, 2, MULTI("01") CROSSING_KEPT, 2, CUT);
        assert_int_equal(got.result.count, 3);
        assert_int_equal(got.result.byte_count, got.offsets[3]);
    }
}

static void every_truncation_is_refused(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT(forms); i++) {
        uint8_t bytes[ROOM];
        for (size_t size = from_hex(forms[i][0], bytes) - 1; size > 0; size--) {
            const int64_t offsets[] = {0, (int64_t)size};
            const answer got = clip(&box, (simdclip_wkb){bytes, size, offsets, 1}, NULL);
            assert_refused(&got, "geometry 0, byte ");
        }
    }
}

static void a_fault_is_named_and_nothing_is_written(void **state) {
    (void)state;
    static const char *const faults[][2] = {
        {"0102000000ffffffff" D0 D0, "geometry 1, byte 5: the vertex count exceeds"},
        {"0105000000ffffffff" INSIDE, "byte 5: the member count exceeds"},
        {INSIDE "00", "byte 41: bytes follow"},
        {"020200000000000000", "byte 0: the byte order mark"},
        {"303130323030303030", "hexadecimal"},
        {POLYGON("01"), "byte 5: the ring count exceeds"},
        {POLYGON("01") "02000000" D1 D1, "byte 9: the vertex count exceeds"},
        {POINTS("01") INSIDE, "byte 9: a member of a MultiPoint is not"},
        {POLYGONS("01") INSIDE, "byte 9: a member of a MultiPolygon is not"},
        {POINTS("01") "01e9030000" D1 D1 D1, "byte 9: a member has other dimensions"},
        {"010800000000000000", "curves"},
        {"010000000000000000", "type is unknown"},
        {"01a20f000000000000", "type is unknown"},
        {MULTI("01") MULTI("00"), "byte 9: a member of a MultiLineString is not"},
        {MULTI("01") "01ea03000001000000" D0 D0 D0, "byte 9: a member has other dimensions"},
        {"4750000be6100000" INSIDE, "envelope"},
    };
    for (size_t i = 0; i < COUNT(faults); i++) {
        const char *const input[] = {INSIDE, faults[i][0]};
        const answer got = clip_hex(&box, input, COUNT(input), NULL);
        assert_refused(&got, faults[i][1]);
    }
}

static void bad_arguments_are_refused(void **state) {
    (void)state;
    const uint8_t bytes[4] = {0};
    const int64_t offsets[] = {0, 5};
    const answer got = clip(&box, (simdclip_wkb){bytes, sizeof bytes, offsets, 1}, NULL);
    assert_refused(&got, "offsets[1]");

    const simdclip_window backwards = {.xmin = 1};
    const simdclip_wkb none = {0};
    const simdclip_wkb_output no_room = {0};
    const simdclip_wkb_output no_bytes = {.byte_capacity = 1};
    simdclip_result result;
    assert_int_equal(simdclip_clip_wkb(&box, &none, &no_room, NULL, &result), SIMDCLIP_OK);
    assert_int_equal(simdclip_clip_wkb(&backwards, &none, &no_room, NULL, &result),
                     SIMDCLIP_BAD_WINDOW);
    const simdclip_status statuses[] = {
        simdclip_clip_wkb(NULL, &none, &no_room, NULL, &result),
        simdclip_clip_wkb(&box, NULL, &no_room, NULL, &result),
        simdclip_clip_wkb(&box, &none, NULL, NULL, &result),
        simdclip_clip_wkb(&box, &none, &no_bytes, NULL, &result),
        simdclip_clip_wkb(&box, &none, &no_room, NULL, NULL),
    };
    for (size_t i = 0; i < COUNT(statuses); i++) {
        assert_int_equal(statuses[i], SIMDCLIP_BAD_ARGUMENT);
    }
}

static void only_geometries_with_a_piece_give_a_row(void **state) {
    (void)state;
    const char *const input[] = {"",
                                 OUTSIDE,
                                 LINE("00"),
                                 MULTI("03") INSIDE OUTSIDE INSIDE,
                                 LINE("02") D1 D1 DNAN D1,
                                 MULTI("02") INSIDE LINE("00")};
    const answer got = clip_hex(&box, input, COUNT(input), NULL);
    assert_row(&got, 0, MULTI("02") INSIDE INSIDE, 3, CUT);
    assert_row(&got, 1, MULTI("01") INSIDE, 5, 0);
    assert_int_equal(got.result.count, 2);
    assert_int_equal(got.result.invalid_count, 1);
}

static void keeping_both_gives_the_inside_then_the_outside(void **state) {
    (void)state;
    const char *const input[] = {MULTI("02") OUTSIDE CROSSING, OUTSIDE};
    const simdclip_options options = {.keep = SIMDCLIP_KEEP_BOTH};
    const answer got = clip_hex(&box, input, COUNT(input), &options);
    assert_row(&got, 0, MULTI("01") CROSSING_KEPT, 0, CUT);
    assert_row(&got, 1, MULTI("02") OUTSIDE LINE("02") D4 D1 D8 D1, 0, CUT | SIMDCLIP_FLAG_OUTSIDE);
    assert_row(&got, 2, MULTI("01") OUTSIDE, 1, SIMDCLIP_FLAG_OUTSIDE);
}

static void kinds_that_are_left_out_count_as_cut(void **state) {
    (void)state;
    const char *const input[] = {COLLECTION("02") POINT D1 D1 POLYGON("01") SMALL_RING, INSIDE,
                                 POLYGON("01") SMALL_RING};
    const simdclip_options options = {.kinds = SIMDCLIP_KIND_AREAS};
    const answer got = clip_hex(&box, input, COUNT(input), &options);
    assert_row(&got, 0, POLYGONS("01") POLYGON("01") SMALL_RING, 0, CUT);
    assert_row(&got, 1, POLYGONS("01") POLYGON("01") SMALL_RING, 2, 0);
    assert_int_equal(got.result.count, 2);
}

static void a_window_in_space_needs_z_and_takes_no_area(void **state) {
    (void)state;
    const simdclip_window cube = {.shape = SIMDCLIP_BOX, .xmax = 4, .ymax = 4, .zmax = 4};
    const char *const input[] = {"01ea03000002000000" D1 D1 D0 D1 D1 D8, INSIDE, WEDGE};
    answer got = clip_hex(&cube, input, 1, NULL);
    assert_row(&got, 0, "01ed0300000100000001ea03000002000000" D1 D1 D0 D1 D1 D4, 0, CUT);
    got = clip_hex(&cube, input, 2, NULL);
    assert_refused(&got, "geometry 1 lacks Z");
    got = clip_hex(&(simdclip_window){.shape = SIMDCLIP_FRUSTUM_GL}, input, 1, NULL);
    assert_refused(&got, "geometry 0 lacks M");
    got = clip_hex(&cube, input + 2, 1, NULL);
    assert_int_equal(got.status, SIMDCLIP_NOT_OFFERED);
    assert_non_null(strstr(got.result.message, "geometry 0: "));
}

static void a_grid_gives_a_row_for_each_cell(void **state) {
    (void)state;
    const simdclip_axis axis = {.cell_count = 2, .size = 2};
    simdclip_grid *grid;
    assert_int_equal(simdclip_grid_create(SIMDCLIP_F64, &axis, &axis, &grid, NULL), SIMDCLIP_OK);
    const simdclip_window window = {.shape = SIMDCLIP_GRID, .grid = grid};
    const char *const input[] = {LINE("03") D3 D1 D1 D1 D4 D1};
    const answer got = clip_hex(&window, input, COUNT(input), NULL);
    simdclip_grid_destroy(grid);
    assert_row(&got, 0, MULTI("01") LINE("03") D2 D1 D1 D1 D2 D1, 0, CUT);
    assert_row(&got, 1, MULTI("02") LINE("02") D3 D1 D2 D1 LINE("02") D2 D1 D4 D1, 0, CUT);
    assert_int_equal(got.cell[0], 0);
    assert_int_equal(got.cell[1], 1);
}

static void zones_give_a_row_each_and_share_no_half_open_border(void **state) {
    (void)state;
    const double corners[] = {4, 0, 8, 0, 8, 4, 4, 4, 0, 0, 4, 0, 4, 4, 0, 4};
    const simdclip_rings rings = {corners, 8, (int64_t[]){0, 4, 8}, 2, (int64_t[]){0, 1, 2}, 2};
    simdclip_zones *zones;
    assert_int_equal(simdclip_zones_create(SIMDCLIP_F64, &rings, NULL, 0, NULL, &zones, NULL),
                     SIMDCLIP_OK);
    const simdclip_window window = {.shape = SIMDCLIP_ZONES, .zones = zones};
    const char *const input[] = {POINT D4 D1, LINE("02") D4 D1 D4 D3, CROSSING, WEDGE};
    const simdclip_options half_open = {.edges = SIMDCLIP_EDGES_HALF_OPEN, .whole_by_index = true};
    const answer closed = clip_hex(&window, input, COUNT(input), NULL);
    const answer got = clip_hex(&window, input, COUNT(input), &half_open);
    simdclip_zones_destroy(zones);
    assert_int_equal(closed.result.count, 8);
    assert_int_equal(got.result.count, 6);
    assert_row(&got, 0, POINTS("01") POINT D4 D1, 0, 0);
    assert_row(&got, 1, MULTI("01") LINE("02") D4 D1 D4 D3, 1, 0);
    assert_row(&got, 2, MULTI("01") LINE("02") D4 D1 D8 D1, 2, CUT);
    assert_row(&got, 3, MULTI("01") CROSSING_KEPT, 2, CUT);
    assert_memory_equal(got.source, ((size_t[]){0, 1, 2, 2, 3, 3}), 6 * sizeof(size_t));
    assert_memory_equal(got.cell, ((uint64_t[]){0, 0, 0, 1, 0, 1}), 6 * sizeof(uint64_t));
}

static void nesting_takes_no_stack(void **state) {
    (void)state;
    enum { DEPTH = 1000000 };
    uint8_t *bytes = malloc((size_t)9 * DEPTH + ROOM);
    assert_non_null(bytes);
    size_t size = 0;
    for (size_t i = 0; i <= DEPTH; i++) {
        size += from_hex(i < DEPTH ? COLLECTION("01") : INSIDE, bytes + size);
    }
    const int64_t offsets[] = {0, (int64_t)size};
    const answer got = clip(&box, (simdclip_wkb){bytes, size, offsets, 1}, NULL);
    free(bytes);
    assert_row(&got, 0, MULTI("01") INSIDE, 0, 0);
}

/* Line i zigzags over the right edge, leaving the box once for each two vertices. One is longer
 * than several batches. */
enum { ZIGZAGS = 3000 };

static size_t zigzag_exits(size_t line) { return line == 1000 ? 20000 : 1 + line % 40; }

static simdclip_wkb make_zigzags(void) {
    static uint8_t bytes[1 << 22];
    static int64_t offsets[ZIGZAGS + 1];
    size_t size = 0;
    for (size_t i = 0; i < ZIGZAGS; i++) {
        size += from_hex("0102000000", bytes + size);
        for (int shift = 0; shift < 32; shift += 8) {
            bytes[size++] = (uint8_t)(2 * zigzag_exits(i) >> shift);
        }
        for (size_t k = 0; k < zigzag_exits(i); k++) {
            size += from_hex(D0 D1 D8 D3, bytes + size);
        }
        offsets[i + 1] = (int64_t)size;
    }
    return (simdclip_wkb){bytes, size, offsets, ZIGZAGS};
}

static void many_batches_can_be_measured_and_clipped_on_any_thread_count(void **state) {
    (void)state;
    const simdclip_wkb input = make_zigzags();
    static uint8_t expected[1 << 23];
    static int64_t offsets[ZIGZAGS + 1];
    size_t size = 0;
    for (size_t i = 0; i < ZIGZAGS; i++) {
        size += from_hex("0105000000", expected + size);
        for (int shift = 0; shift < 32; shift += 8) {
            expected[size++] = (uint8_t)(zigzag_exits(i) >> shift);
        }
        for (size_t k = 0; k < zigzag_exits(i); k++) {
            size += from_hex(k == 0 ? LINE("02") D0 D1 D4 D2 : LINE("03") D4 D2 D0 D1 D4 D2,
                             expected + size);
        }
    }
    for (uint32_t threads = 0; threads <= 5; threads++) {
        const simdclip_options options = {.threads = threads};
        uint8_t *bytes = test_malloc(size);
        const simdclip_wkb_output outputs[] = {
            {0},
            {.bytes = bytes + 1,
             .byte_capacity = size - 1,
             .offsets = offsets,
             .capacity = ZIGZAGS},
            {.bytes = bytes,
             .byte_capacity = size,
             .offsets = offsets + 1,
             .capacity = ZIGZAGS - 1},
            {.bytes = bytes, .byte_capacity = size, .offsets = offsets, .capacity = ZIGZAGS},
        };
        for (size_t i = 0; i < COUNT(outputs); i++) {
            simdclip_result result;
            assert_int_equal(simdclip_clip_wkb(&box, &input, &outputs[i], &options, &result),
                             i + 1 < COUNT(outputs) ? SIMDCLIP_OUTPUT_TOO_SMALL : SIMDCLIP_OK);
            assert_int_equal(result.count, ZIGZAGS);
            assert_int_equal(result.byte_count, size);
        }
        assert_int_equal(offsets[ZIGZAGS], size);
        assert_memory_equal(bytes, expected, size);
        test_free(bytes);
    }
}

static void misses_can_keep_their_rows(void **state) {
    (void)state;
    const char *const input[] = {OUTSIDE,
                                 "",
                                 INSIDE,
                                 POINT D8 D8,
                                 CROSSING,
                                 COLLECTION("01") OUTSIDE,
                                 "0020000002000010e600000002" B8 B8 B8 B0};
    const char *const kept[] = {MULTI("00"),
                                "",
                                MULTI("01") INSIDE,
                                POINTS("00"),
                                MULTI("01") CROSSING_KEPT,
                                COLLECTION("00"),
                                "0020000005000010e600000000"};
    const answer got =
        clip_hex(&box, input, COUNT(input), &(simdclip_options){.keep_misses = true});
    assert_int_equal(got.result.count, COUNT(input));
    for (size_t i = 0; i < COUNT(input); i++) {
        assert_row(&got, i, kept[i], i, i == 2 ? 0 : CUT);
    }
}

/* A MultiLineString is always decoded, where its only member, given alone, may be settled unread.
 */
static void assert_clipped_as_a_member(double (*vertices)[2], uint32_t count,
                                       simdclip_edges edges) {
    enum { MOST_BYTES = 8192, HEADER = 9 };
    static uint8_t given[MOST_BYTES], kept[2][MOST_BYTES];
    const size_t size = from_hex(MULTI("01") LINE("00"), given) + count * sizeof *vertices;
    memcpy(given + HEADER + 5, &count, sizeof count);
    memcpy(given + HEADER + HEADER, vertices, count * sizeof *vertices);
    simdclip_result results[2];
    uint8_t flags[2] = {0};
    for (size_t alone = 0; alone < 2; alone++) {
        const int64_t offsets[] = {(int64_t)(alone * HEADER), (int64_t)size};
        int64_t ends[2];
        const simdclip_wkb_output output = {kept[alone], MOST_BYTES, ends, 1,
                                            .flags = &flags[alone]};
        assert_int_equal(simdclip_clip_wkb(&box, &(simdclip_wkb){given, size, offsets, 1}, &output,
                                           &(simdclip_options){.edges = edges}, &results[alone]),
                         SIMDCLIP_OK);
    }
    assert_int_equal(results[0].byte_count, results[1].byte_count);
    assert_int_equal(results[0].invalid_count, results[1].invalid_count);
    assert_int_equal(flags[0], flags[1]);
    assert_memory_equal(kept[0], kept[1], results[0].byte_count);
}

static void one_stray_vertex_anywhere_in_a_line_is_seen(void **state) {
    (void)state;
    static const double places[][2] = {{2, 2}, {-1, 2}, {5, 2},   {2, -1},       {2, 5},
                                       {4, 2}, {2, 0},  {NAN, 2}, {INFINITY, 2}, {2, -INFINITY}};
    static const uint32_t counts[] = {2, 8, 9, 128, 129, 261};
    static double vertices[261][2];
    for (size_t pair = 0; pair < COUNT(places) * COUNT(places); pair++) {
        for (const uint32_t *count = counts; count < counts + COUNT(counts); count++) {
            const size_t strays[] = {0, *count / 2, *count - 2, *count - 1};
            for (size_t k = 0; k < COUNT(strays); k++) {
                for (size_t i = 0; i < *count; i++) {
                    const size_t place =
                        i == strays[k] ? pair % COUNT(places) : pair / COUNT(places);
                    memcpy(vertices[i], places[place], sizeof *places);
                }
                assert_clipped_as_a_member(vertices, *count, SIMDCLIP_EDGES_CLOSED);
                assert_clipped_as_a_member(vertices, *count, SIMDCLIP_EDGES_OPEN);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_comes_back_as_it_went_in),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(a_fault_is_named_and_nothing_is_written),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(only_geometries_with_a_piece_give_a_row),
        cmocka_unit_test(keeping_both_gives_the_inside_then_the_outside),
        cmocka_unit_test(kinds_that_are_left_out_count_as_cut),
        cmocka_unit_test(a_window_in_space_needs_z_and_takes_no_area),
        cmocka_unit_test(a_grid_gives_a_row_for_each_cell),
        cmocka_unit_test(zones_give_a_row_each_and_share_no_half_open_border),
        cmocka_unit_test(misses_can_keep_their_rows),
        cmocka_unit_test(one_stray_vertex_anywhere_in_a_line_is_seen),
        cmocka_unit_test(nesting_takes_no_stack),
        cmocka_unit_test(many_batches_can_be_measured_and_clipped_on_any_thread_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
