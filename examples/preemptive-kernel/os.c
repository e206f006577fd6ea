#include "os.h"

#include <stddef.h>

Thread *os_current;

/* The running thread stays on this queue, so whichever is first should run. */
static Queue ready;
static Thread *oldest, **youngest = &oldest;
static bool in_interrupt;

/* Takes the thread off its queue, and puts it behind its equals on the given one, if any. */
static void move(Thread *thread, Queue *queue) {
    if (thread->queue) {
        Thread **link = &thread->queue->first;
        while (*link != thread) link = &(*link)->next;
        *link = thread->next;
    }
    thread->queue = queue;
    if (!queue) return;
    Thread **link = &queue->first;
    while (*link && (*link)->priority <= thread->priority) link = &(*link)->next;
    thread->next = *link;
    *link = thread;
}

static void reschedule(void) {
    if (in_interrupt || ready.first == os_current) return;
    os_current = ready.first;
    port_switch(os_current->context);
}

/* Returns when the thread runs again. */
static bool block(Queue *queue, long ticks) {
    Thread *self = os_current;
    if (ticks == 0) return false;
    self->ticks_left = ticks;
    move(self, queue);
    reschedule();
    return self->granted;
}

static void wake(Thread *thread, bool granted) {
    thread->ticks_left = 0;
    thread->granted = granted;
    move(thread, &ready);
}

void os_create(Thread *thread, int priority, void (*entry)(void *), void *argument) {
    *thread = (Thread){.context = port_new_context(entry, argument), .priority = priority};
    *youngest = thread;
    youngest = &thread->younger;
    move(thread, &ready);
}

void os_start(void) {
    reschedule();
}

void os_set_priority(Thread *thread, int priority) {
    if (thread->priority == priority) return;
    thread->priority = priority;
    move(thread, thread->queue);
    reschedule();
}

void os_sleep(long ticks) {
    block(NULL, ticks);
}

bool os_take(Semaphore *semaphore, long ticks) {
    if (semaphore->count == 0) return block(&semaphore->waiters, ticks);
    semaphore->count--;
    return true;
}

void os_give(Semaphore *semaphore) {
    if (semaphore->waiters.first) wake(semaphore->waiters.first, true);
    else semaphore->count++;
    reschedule();
}

void os_enter_interrupt(void) {
    in_interrupt = true;
}

void os_leave_interrupt(void) {
    in_interrupt = false;
    reschedule();
}

void os_tick(void) {
    for (Thread *thread = oldest; thread; thread = thread->younger) {
        if (thread->ticks_left > 0 && --thread->ticks_left == 0) wake(thread, false);
    }
    /* The slice is over. A thread that is no longer first is about to lose the CPU anyway. */
    if (ready.first == os_current) move(os_current, &ready);
}
