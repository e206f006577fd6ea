/* A small TERMES kernel. It keeps the books only: the adapter plays the tasks, so there are no stacks to switch. */
#ifndef KERNEL_H
#define KERNEL_H

#include <stdbool.h>
#include <stdint.h>

/* PENDING is no result: the caller has lost the CPU and will get one when it next runs. */
typedef enum { OK, TIMEOUT, UNAVAILABLE, RESET, RANGE, STATE, OVERFLOW, DENIED, PENDING } Status;
typedef enum { NOT_WAITING, SLEEP, UNITS, SEGMENT, CONNECTION, POSITION } Wait;
typedef enum { OPEN, BRAKING, STOPPED } Flow;
typedef enum { OFF, BRAKED, ON } Level;

/* A limit is a number of ticks, of which 0 has already passed, or one of these. */
enum { ENDLESS = -1, NO_WAIT = -2 };

typedef struct Task Task;
typedef struct Segment Segment;

typedef struct {
    Task *head, *tail;
} Queue;

struct Task {
    const char *name;
    uint8_t priority, max_priority;
    bool suspended;

    Queue *queue; /* the ready chain or wait queue that holds the task, if any */
    Task *next;

    Wait wait;
    void *object;
    uint16_t units;
    bool timed;
    uint16_t deadline;
    Task *next_timer;

    Status result;
    Segment *received;
};

typedef struct {
    uint16_t count;
    Queue waiters;
} Semaphore;

struct Segment {
    const char *name;
    bool queued;
    Segment *next;
};

typedef struct {
    Segment *oldest, *newest;
    Queue waiters;
} Mailbox;

typedef struct {
    uint8_t size, low, high;
    uint8_t filled, held;
    bool gate;
    Flow flow;
    Task *connected;
    Queue waiters;
} Exchange;

typedef struct {
    uint8_t priorities;
    uint8_t table[4096];
    uint16_t rows, cursor;
    Queue ready[255];
    Task *running;
    uint16_t clock;
    Task *timers; /* sorted by deadline */
} Kernel;

extern Kernel kernel;

/* scheduler.c */
void make_ready(Task *task);
void leave_queue(Task *task);
void dispatch(void);
void tick(void);
int32_t ticks_until(uint16_t time);
Status begin_wait(Wait wait, void *object, Queue *queue, int32_t limit);
void end_wait(Task *task, Status result);

/* managers.c: the caller of each is kernel.running */
Status task_set_priority(Task *task, uint8_t priority);
Status task_suspend(Task *task);
Status task_resume(Task *task);
Status semaphore_receive(Semaphore *semaphore, uint16_t units, int32_t limit);
Status semaphore_send(Semaphore *semaphore, uint16_t units);
Status semaphore_init(Semaphore *semaphore, uint16_t count);
void semaphore_serve(Semaphore *semaphore);
Status mailbox_send(Mailbox *mailbox, Segment *segment);
Status mailbox_receive(Mailbox *mailbox, int32_t limit);
Status exchange_connect(Exchange *exchange, int32_t limit);
Status exchange_disconnect(Exchange *exchange);
Status exchange_set_gate(Exchange *exchange, bool gate);
Status exchange_take(Exchange *exchange, int32_t limit);
Status exchange_acknowledge(Exchange *exchange);
Status exchange_sign(Exchange *exchange);
void exchange_throttle(Exchange *exchange);
Level exchange_line(const Exchange *exchange);

/* adapter.c: a task runs again, and its call returns task->result */
void call_returns(Task *task);

#endif
