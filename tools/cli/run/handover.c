#include "handover.h"

#include "system/thread.h"

static void *run_work(void *argument) {
    handover *self = argument;
    self->work(self->context);
    pthread_mutex_lock(&self->lock);
    self->work_is_done = true;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

static void do_steps(handover *self) {
    pthread_mutex_lock(&self->lock);
    while (!self->work_is_done) {
        if (self->step_is_due) {
            self->step(self->context);
            self->step_is_due = false;
            pthread_cond_signal(&self->changed);
        }
        pthread_cond_wait(&self->changed, &self->lock);
    }
    pthread_mutex_unlock(&self->lock);
}

void handover_run(handover *self, bool threaded) {
    if (!threaded) {
        self->work(self->context);
        return;
    }
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->changed, NULL);
    self->has_thread = true;
    pthread_t thread;
    if (thread_start(&thread, run_work, self) == 0) {
        do_steps(self);
        pthread_join(thread, NULL);
    } else {
        /* The library will hardly get any threads either. */
        self->has_thread = false;
        self->work(self->context);
    }
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
}

void handover_step(handover *self) {
    if (!self->has_thread) {
        self->step(self->context);
        return;
    }
    pthread_mutex_lock(&self->lock);
    self->step_is_due = true;
    pthread_cond_signal(&self->changed);
    while (self->step_is_due) {
        pthread_cond_wait(&self->changed, &self->lock);
    }
    pthread_mutex_unlock(&self->lock);
}
