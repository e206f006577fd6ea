/* Ready chains, dispatch, the clock and waits. */
#include <stddef.h>

#include "kernel.h"

Kernel kernel;

static void join_queue(Queue *queue, Task *task) {
    task->queue = queue;
    task->next = NULL;
    if (queue->head) queue->tail->next = task;
    else queue->head = task;
    queue->tail = task;
}

void leave_queue(Task *task) {
    Queue *queue = task->queue;
    if (!queue) return;
    Task *previous = NULL;
    for (Task *other = queue->head; other != task; other = other->next) previous = other;
    if (previous) previous->next = task->next;
    else queue->head = task->next;
    if (queue->tail == task) queue->tail = previous;
    task->queue = NULL;
}

void make_ready(Task *task) {
    join_queue(&kernel.ready[task->priority], task);
}

static Task *next_ready_task(void) {
    int priority = kernel.table[kernel.cursor];
    for (int tried = 0; tried < kernel.priorities; tried++) {
        if (kernel.ready[priority].head) return kernel.ready[priority].head;
        if (++priority == kernel.priorities) priority = 0;
    }
    return NULL;
}

void dispatch(void) {
    Task *task = kernel.running = next_ready_task();
    if (!task) return;
    leave_queue(task);
    if (++kernel.cursor == kernel.rows) kernel.cursor = 0;
    if (task->result != PENDING) call_returns(task);
}

static uint16_t ticks_to(uint16_t time) {
    return (uint16_t)(time - kernel.clock);
}

/* Half of the clock's range is the future; the rest has passed. */
int32_t ticks_until(uint16_t time) {
    return ticks_to(time) < 0x8000 ? ticks_to(time) : 0;
}

static void start_timer(Task *task, uint16_t ticks) {
    Task **link = &kernel.timers;
    while (*link && ticks_to((*link)->deadline) <= ticks) link = &(*link)->next_timer;
    task->timed = true;
    task->deadline = (uint16_t)(kernel.clock + ticks);
    task->next_timer = *link;
    *link = task;
}

static void stop_timer(Task *task) {
    Task **link = &kernel.timers;
    while (*link != task) link = &(*link)->next_timer;
    *link = task->next_timer;
    task->timed = false;
}

static Status expiry_status(Wait wait) {
    return wait == SLEEP ? OK : TIMEOUT;
}

Status begin_wait(Wait wait, void *object, Queue *queue, int32_t limit) {
    if (limit == NO_WAIT) return UNAVAILABLE;
    if (limit == 0) return expiry_status(wait);
    Task *task = kernel.running;
    task->wait = wait;
    task->object = object;
    if (queue) join_queue(queue, task);
    if (limit != ENDLESS) start_timer(task, (uint16_t)limit);
    dispatch();
    return PENDING;
}

void end_wait(Task *task, Status result) {
    leave_queue(task);
    if (task->timed) stop_timer(task);
    task->wait = NOT_WAITING;
    task->result = result;
    if (!task->suspended) make_ready(task);
}

static void expire(Task *task) {
    Wait wait = task->wait;
    end_wait(task, expiry_status(wait));
}

void tick(void) {
    kernel.clock++;
    while (kernel.timers && kernel.timers->deadline == kernel.clock) expire(kernel.timers);
    if (kernel.running) make_ready(kernel.running);
    dispatch();
}
