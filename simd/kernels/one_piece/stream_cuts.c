/* Clips a range of plain segments to a rectangle, each by the cheapest method that proves its
 * result. A plain segment has only x and y, and only its clipped ends are wanted.
 *
 * The usual method is SIMD double-word arithmetic (rect_clamping.h). A lane is "in doubt" if that
 * cannot prove its rounding. Its vector then tries a method for coordinates that are small integers
 * or halves and the like (rect_lattice.h). Lanes that are still undecided go to exact scalar
 * arithmetic. */
#include "stream_cuts.h"

#include "exact/fallback.h"
#include "rect_clamping.h"
#include "rect_lattice.h"

/* Cuts until a vector has lanes in doubt. Returns those as bits, and leaves the results of that
 * vector's other lanes in `sure_lanes`. */
SC_INLINE unsigned cut_while_sure(const vbox *given_box, row_range *from, sc_stream *sink,
                                  bool any_packed, vsegment *sure_lanes) {
    const vbox box = *given_box;
    const sc_plain_columns in = hold_columns(from->columns, any_packed && from->columns->packed);
    const sc_plain_columns out = hold_columns(&sink->to, any_packed && sink->to.packed);
    const sc_plain_columns destination =
        hold_columns(sink->destination, any_packed && sink->destination->packed);
    const size_t past = from->past, shift = sink->kept - from->next;
    size_t row = from->next;
    unsigned doubtful = 0;
    for (; row < past; row += LANES) {
        prefetch_rows(&in, row, INPUT_LEAD);
        prefetch_rows(&destination, row + shift, OUTPUT_LEAD);
        const vsegment given = load_rows(&in, row);
        vsegment clipped;
        doubtful = m_bits(clip_by_clamping(&box, &given, &clipped));
        if (__builtin_expect(doubtful != 0, 0)) {
            *sure_lanes = clipped;
            break;
        }
        store_rows(&out, row + shift, &clipped);
    }
    count_results(from, (row < past ? row : past) - from->next, sink);
    return doubtful;
}

static void finish_lanes(const vbox *box, row_range *from, const vsegment *clipped,
                         unsigned visible, unsigned undecided, sc_stream *sink) {
    const sc_box bounds = {{box->low[0][0], box->low[1][0]}, {box->high[0][0], box->high[1][0]}};
    for (size_t lane = 0; lane < LANES && from->next < from->past; lane++) {
        real ends[] = {clipped->start[0][lane], clipped->start[1][lane], clipped->end[0][lane],
                       clipped->end[1][lane]};
        bool kept = visible >> lane & 1;
        if (undecided >> lane & 1) {
            sc_plain_read(from->columns, from->next, ends);
            sink->invalid += !sc_ends_are_finite(ends);
            kept = SC_TYPED(sc_clip_doubtful_ends)(&bounds, ends);
        }
        if (kept) {
            sc_plain_write(&sink->to, sink->kept, ends);
            count_results(from, 1, sink);
        } else {
            from->next++;
        }
    }
}

/* Decides the vector in doubt, and goes on for as long as the rows lie on a lattice. */
SC_NO_INLINE void cut_from_doubt(const vbox *box, row_range *from, const vsegment *sure_lanes,
                                 unsigned doubtful, sc_stream *sink) {
    for (const size_t first = from->next; from->next < from->past;) {
        const vsegment given = load_rows(from->columns, from->next);
        vsegment clipped;
        vmask visible;
        const vmask decided = clip_on_lattice(box, &given, &clipped, &visible);
        if (m_bits(m_and(decided, visible)) == ALL_LANES) {
            const size_t left = from->past - from->next;
            prefetch_rows(from->columns, from->next, INPUT_LEAD);
            prefetch_rows(sink->destination, sink->kept, OUTPUT_LEAD);
            store_rows(&sink->to, sink->kept, &clipped);
            count_results(from, left < LANES ? left : LANES, sink);
            continue;
        }
        /* Only the first vector has results from the usual method, whose sure lanes are all
         * visible. A later one goes back to that method. */
        if (from->next == first) {
            for (size_t axis = 0; axis < 2; axis++) {
                clipped.start[axis] =
                    v_select(decided, clipped.start[axis], sure_lanes->start[axis]);
                clipped.end[axis] = v_select(decided, clipped.end[axis], sure_lanes->end[axis]);
            }
            finish_lanes(box, from, &clipped, m_bits(visible) | ~m_bits(decided),
                         doubtful & ~m_bits(decided), sink);
        }
        return;
    }
}

void SC_KERNEL(exact_cut_rows)(const vbox *box, row_range *from, sc_stream *sink) {
    const bool any_packed = from->columns->packed || sink->to.packed || sink->destination->packed;
    while (from->next < from->past) {
        vsegment sure_lanes;
        const unsigned doubtful = any_packed ? cut_while_sure(box, from, sink, true, &sure_lanes)
                                             : cut_while_sure(box, from, sink, false, &sure_lanes);
        if (doubtful) {
            cut_from_doubt(box, from, &sure_lanes, doubtful, sink);
        }
    }
}
