#include "drag.h"

#include <math.h>

drag drag_begin(box frame, point pointer, double reach) {
    drag self = {.active = true, .origin = pointer, .frame = frame};
    if (pointer.x < frame.low.x - reach || pointer.x > frame.high.x + reach ||
        pointer.y < frame.low.y - reach || pointer.y > frame.high.y + reach) {
        self.frame = (box){pointer, pointer};
        self.right = self.top = true;
        return self;
    }
    self.left = pointer.x <= frame.low.x + reach;
    self.right = !self.left && pointer.x >= frame.high.x - reach;
    self.bottom = pointer.y <= frame.low.y + reach;
    self.top = !self.bottom && pointer.y >= frame.high.y - reach;
    if (!self.left && !self.right && !self.bottom && !self.top) {
        self.left = self.right = self.bottom = self.top = true;
    }
    return self;
}

box drag_frame(const drag *self, point pointer) {
    const double dx = pointer.x - self->origin.x, dy = pointer.y - self->origin.y;
    const point a = {self->frame.low.x + self->left * dx, self->frame.low.y + self->bottom * dy};
    const point b = {self->frame.high.x + self->right * dx, self->frame.high.y + self->top * dy};
    return (box){{fmin(a.x, b.x), fmin(a.y, b.y)}, {fmax(a.x, b.x), fmax(a.y, b.y)}};
}
