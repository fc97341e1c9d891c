/* The allocator for answers, which keeps page faults few.
 *
 * Clearing fresh pages takes as long as clipping into them. So on Linux, an array that grows large
 * gets a mapping of its own, in huge pages, which grows and shrinks without a copy. A few freed
 * mappings are kept for later answers; the kernel takes the large ones back if it runs short. All
 * other blocks, and all on other systems, come from the C library. */
#include "native.h"

#ifdef __linux__
#include <stdatomic.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    LEAST_MAPPED = 512 << 10,
    HUGE_PAGE = 2 << 20,
    MOST_SPARES = 8,
    MOST_SPARE_BYTES = 256 << 20
};

/* Lies before the bytes of each block. */
typedef struct header {
    _Alignas(16) size_t mapped; /* the length of its mapping, or 0 if malloc made it */
    size_t offset;              /* of the block's bytes in that mapping */
} header;

typedef struct mapping {
    char *start;
    size_t length;
} mapping;

/* Whoever finds the spares locked does without them, so no thread waits, not even after fork. */
static atomic_flag spares_are_locked = ATOMIC_FLAG_INIT;
static mapping spares[MOST_SPARES];

static size_t round_up(size_t size, size_t unit) { return (size + unit - 1) / unit * unit; }

/* The first array of an answer to grow large tends to end the largest, so it gets the largest. */
static mapping take_spare(void) {
    mapping taken = {0};
    if (!atomic_flag_test_and_set(&spares_are_locked)) {
        mapping *largest = spares;
        for (mapping *spare = spares; spare < spares + MOST_SPARES; spare++) {
            largest = spare->length > largest->length ? spare : largest;
        }
        taken = *largest;
        *largest = (mapping){0};
        atomic_flag_clear(&spares_are_locked);
    }
    return taken;
}

static void keep_or_unmap(mapping freed) {
    bool is_kept = false;
    if (!atomic_flag_test_and_set(&spares_are_locked)) {
        mapping *empty = NULL;
        size_t total = freed.length;
        for (mapping *spare = spares; spare < spares + MOST_SPARES; spare++) {
            empty = spare->length == 0 ? spare : empty;
            total += spare->length;
        }
        if (empty && total <= MOST_SPARE_BYTES &&
            (freed.length <= HUGE_PAGE || madvise(freed.start, freed.length, MADV_FREE) == 0)) {
            *empty = freed;
            is_kept = true;
        }
        atomic_flag_clear(&spares_are_locked);
    }
    if (!is_kept) {
        munmap(freed.start, freed.length);
    }
}

/* Makes a mapping, or an empty one, hold at least `size` bytes. */
static bool extend(mapping *pages, size_t size) {
    if (pages->start != NULL && size <= pages->length) {
        return true;
    }
    const size_t length = round_up(size, HUGE_PAGE);
    void *start = pages->length > 0 ? mremap(pages->start, pages->length, length, MREMAP_MAYMOVE)
                                    : mmap(NULL, length, PROT_READ | PROT_WRITE,
                                           MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) {
        return false;
    }
    madvise(start, length, MADV_HUGEPAGE);
    *pages = (mapping){start, length};
    return true;
}

static void *block_in(mapping pages, size_t offset) {
    header *head = (header *)(pages.start + offset) - 1;
    *head = (header){pages.length, offset};
    return head + 1;
}

/* NULL if there is no mapping to be had. */
static void *move_to_mapping(header *head, size_t old_size, size_t new_size) {
    /* Arrays that are written side by side start at different places in a page, so that they do
     * not compete for the same sets of the cache. */
    static atomic_uint turn;
    const size_t offset = 64 + (size_t)448 * (turn++ % 9);
    mapping pages = take_spare();
    if (!extend(&pages, offset + new_size)) {
        if (pages.length > 0) {
            munmap(pages.start, pages.length);
        }
        return NULL;
    }
    void *block = memcpy(block_in(pages, offset), head + 1, old_size);
    free(head);
    return block;
}

static void *resize_mapped(header *head, size_t old_size, size_t new_size) {
    const size_t offset = head->offset;
    mapping pages = {(char *)(head + 1) - offset, head->mapped};
    if (new_size == 0) {
        keep_or_unmap(pages);
        return NULL;
    }
    const size_t used = round_up(offset + new_size, (size_t)sysconf(_SC_PAGESIZE));
    if (new_size < old_size && used < pages.length &&
        munmap(pages.start + used, pages.length - used) == 0) {
        pages.length = used;
    }
    return extend(&pages, offset + new_size) ? block_in(pages, offset) : NULL;
}

void *resize_block(void *block, size_t old_size, size_t new_size) {
    header *head = block != NULL ? (header *)block - 1 : NULL;
    if (new_size > SIZE_MAX / 2) {
        return NULL;
    }
    if (head != NULL && head->mapped > 0) {
        return resize_mapped(head, old_size, new_size);
    }
    if (new_size == 0) {
        free(head);
        return NULL;
    }
    if (head != NULL && new_size > old_size && new_size >= LEAST_MAPPED) {
        void *moved = move_to_mapping(head, old_size, new_size);
        if (moved != NULL) {
            return moved;
        }
    }
    head = realloc(head, sizeof *head + new_size);
    if (head == NULL) {
        return NULL;
    }
    *head = (header){0};
    return head + 1;
}

#else

void *resize_block(void *block, size_t Py_UNUSED(old_size), size_t new_size) {
    if (new_size == 0) {
        free(block);
        return NULL;
    }
    return realloc(block, new_size);
}

#endif
