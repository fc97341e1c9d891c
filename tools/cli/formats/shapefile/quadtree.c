#include "quadtree.h"

#include "../../base/message.h"
#include "../../base/path.h"
#include "config.h"

#if HAS_SHAPELIB

#include <shapefil.h>
#include <stdlib.h>

enum { SHAPES_IN_A_LEAF = 16, DEEPEST_TREE = 12 };

/* The callers say what has gone wrong, and name the file. */
static void ignore_message(const char *message) { (void)message; }

static SAHooks quiet_hooks(void) {
    SAHooks hooks;
    SASetupDefaultHooks(&hooks);
    hooks.Error = ignore_message;
    return hooks;
}

/* Shapelib returns NULL only for an error, and an array even if it finds nothing. */
static int *search(const char *path, stored_box box, int *count) {
    SAHooks hooks = quiet_hooks();
    double low[4] = {box.low[0], box.low[1]};
    double high[4] = {box.high[0], box.high[1]};
    int *found = NULL;
    if (path_has_extension(path, "sbn")) {
        SBNSearchHandle tree = SBNOpenDiskTree(path, &hooks);
        found = tree ? SBNSearchDiskTree(tree, low, high, count) : NULL;
        SBNCloseDiskTree(tree);
    } else {
        SHPTreeDiskHandle tree = SHPOpenDiskTree(path, &hooks);
        found = tree ? SHPSearchDiskTreeEx(tree, low, high, count) : NULL;
        SHPCloseDiskTree(tree);
    }
    return found;
}

int *quadtree_search(const char *path, stored_box box, uint32_t shape_count, size_t *found_count) {
    int count = 0;
    int *found = search(path, box, &count);
    bool is_sound = found != NULL;
    for (int i = 0; is_sound && i < count; i++) {
        is_sound = found[i] > (i ? found[i - 1] : -1) && (uint32_t)found[i] < shape_count;
    }
    if (!is_sound) {
        say("warning: %s: the index is damaged or belongs to other shapes, and is ignored", path);
        free(found);
        return NULL;
    }
    *found_count = (size_t)count;
    return found;
}

bool quadtree_write(const char *path, const char *shown, const stored_box *boxes, size_t count,
                    stored_box extent) {
    /* Shapelib's own choice of depth gives most small shapes a branch to themselves. */
    int depth = 1;
    for (size_t left = count; left > SHAPES_IN_A_LEAF && depth < DEEPEST_TREE; left /= 4) {
        depth++;
    }
    double low[4] = {extent.low[0], extent.low[1]};
    double high[4] = {extent.high[0], extent.high[1]};
    SHPTree *tree = SHPCreateTree(NULL, 2, depth, low, high);
    bool ok = tree != NULL;
    SHPObject shape = {0};
    for (size_t i = 0; ok && i < count; i++) {
        shape.nShapeId = (int)i;
        shape.dfXMin = boxes[i].low[0];
        shape.dfYMin = boxes[i].low[1];
        shape.dfXMax = boxes[i].high[0];
        shape.dfYMax = boxes[i].high[1];
        ok = SHPTreeAddShapeId(tree, &shape);
    }
    if (tree) {
        SAHooks hooks = quiet_hooks();
        SHPTreeTrimExtraNodes(tree);
        ok = ok && SHPWriteTreeLL(tree, path, &hooks);
        SHPDestroyTree(tree);
    }
    /* Shapelib does not notice a full disk, so the file is read back. */
    int written = 0;
    int *all = ok ? search(path, extent, &written) : NULL;
    ok = all && (size_t)written == count;
    free(all);
    return ok || FAIL("%s: cannot write its .qix index; is the disk full?", shown);
}

#else

int *quadtree_search(const char *path, stored_box box, uint32_t shape_count, size_t *found_count) {
    (void)path, (void)box, (void)shape_count, (void)found_count;
    return NULL;
}

bool quadtree_write(const char *path, const char *shown, const stored_box *boxes, size_t count,
                    stored_box extent) {
    (void)path, (void)boxes, (void)count, (void)extent;
    say("warning: %s gets no .qix index, since this build lacks shapelib", shown);
    return true;
}

#endif
