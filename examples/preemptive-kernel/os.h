/* A small preemptive kernel with time slices, sleeps and counting semaphores. Priority 0 is the highest. */
#ifndef OS_H
#define OS_H

#include <stdbool.h>

#define OS_FOREVER (-1L)

typedef struct Thread Thread;

/* Threads by priority, and equals in the order in which they joined. */
typedef struct {
    Thread *first;
} Queue;

struct Thread {
    void *context;
    int priority;
    Queue *queue;    /* the one that it is on; none while it sleeps */
    Thread *next;    /* on that queue */
    Thread *younger; /* among all threads */
    long ticks_left; /* of its wait; not above 0 if there is no limit */
    bool granted;
};

typedef struct {
    unsigned count;
    Queue waiters;
} Semaphore;

extern Thread *os_current;

void os_create(Thread *thread, int priority, void (*entry)(void *), void *argument);
/* The lowest thread must never wait, so that there is always one to run. */
void os_start(void);
void os_set_priority(Thread *thread, int priority);
void os_sleep(long ticks);
bool os_take(Semaphore *semaphore, long ticks);
void os_give(Semaphore *semaphore);

/* A handler calls os_tick or os_give between these two. */
void os_enter_interrupt(void);
void os_leave_interrupt(void);
void os_tick(void);

/* The port. */
void *port_new_context(void (*entry)(void *), void *argument);
void port_switch(void *context);

#endif
