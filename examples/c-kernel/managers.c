/* The Task, Semaphore, Mailbox and Interrupt Managers. */
#include <stddef.h>

#include "kernel.h"

static bool is_ready(const Task *task) {
    return task->queue == &kernel.ready[task->priority];
}

Status task_set_priority(Task *task, uint8_t priority) {
    if (priority < task->max_priority || priority >= kernel.priorities) return RANGE;
    bool moves = is_ready(task) && priority != task->priority;
    task->priority = priority;
    if (moves) {
        leave_queue(task);
        make_ready(task);
    }
    return OK;
}

Status task_suspend(Task *task) {
    if (task->suspended) return STATE;
    task->suspended = true;
    if (is_ready(task)) leave_queue(task);
    if (task != kernel.running) return OK;
    task->result = OK;
    dispatch();
    return PENDING;
}

Status task_resume(Task *task) {
    if (!task->suspended) return STATE;
    task->suspended = false;
    if (task->wait == NOT_WAITING) make_ready(task);
    return OK;
}

Status semaphore_receive(Semaphore *semaphore, uint16_t units, int32_t limit) {
    if (units == 0) return RANGE;
    if (!semaphore->waiters.head && semaphore->count >= units) {
        semaphore->count -= units;
        return OK;
    }
    kernel.running->units = units;
    return begin_wait(UNITS, semaphore, &semaphore->waiters, limit);
}

void semaphore_serve(Semaphore *semaphore) {
    Task *head;
    while ((head = semaphore->waiters.head) && head->units <= semaphore->count) {
        semaphore->count -= head->units;
        end_wait(head, OK);
    }
}

Status semaphore_send(Semaphore *semaphore, uint16_t units) {
    if (units == 0) return RANGE;
    if (units > UINT16_MAX - semaphore->count) return OVERFLOW;
    semaphore->count += units;
    semaphore_serve(semaphore);
    return OK;
}

Status semaphore_init(Semaphore *semaphore, uint16_t count) {
    semaphore->count = count;
    while (semaphore->waiters.head) end_wait(semaphore->waiters.head, RESET);
    return OK;
}

Status mailbox_send(Mailbox *mailbox, Segment *segment) {
    if (segment->queued) return STATE;
    Task *receiver = mailbox->waiters.head;
    if (receiver) {
        receiver->received = segment;
        end_wait(receiver, OK);
        return OK;
    }
    segment->queued = true;
    segment->next = NULL;
    if (mailbox->oldest) mailbox->newest->next = segment;
    else mailbox->oldest = segment;
    mailbox->newest = segment;
    return OK;
}

Status mailbox_receive(Mailbox *mailbox, int32_t limit) {
    Segment *segment = mailbox->oldest;
    if (!segment) return begin_wait(SEGMENT, mailbox, &mailbox->waiters, limit);
    mailbox->oldest = segment->next;
    segment->queued = false;
    kernel.running->received = segment;
    return OK;
}

static int counter(const Exchange *exchange) {
    return exchange->filled + exchange->held;
}

void exchange_throttle(Exchange *exchange) {
    if (counter(exchange) == exchange->size) exchange->flow = STOPPED;
    else if (exchange->flow == OPEN && counter(exchange) > exchange->high) exchange->flow = BRAKING;
}

Level exchange_line(const Exchange *exchange) {
    if (!exchange->gate || exchange->flow == STOPPED) return OFF;
    return exchange->flow == BRAKING ? BRAKED : ON;
}

Status exchange_connect(Exchange *exchange, int32_t limit) {
    if (exchange->connected == kernel.running) return STATE;
    if (exchange->connected) return begin_wait(CONNECTION, exchange, &exchange->waiters, limit);
    exchange->connected = kernel.running;
    return OK;
}

Status exchange_disconnect(Exchange *exchange) {
    if (exchange->connected != kernel.running) return DENIED;
    if (exchange->held > 0) return STATE;
    exchange->connected = exchange->waiters.head;
    if (exchange->connected) end_wait(exchange->connected, OK);
    return OK;
}

Status exchange_set_gate(Exchange *exchange, bool gate) {
    if (exchange->connected != kernel.running) return DENIED;
    exchange->gate = gate;
    return OK;
}

Status exchange_take(Exchange *exchange, int32_t limit) {
    if (exchange->connected != kernel.running) return DENIED;
    if (exchange->filled == 0) return begin_wait(POSITION, exchange, NULL, limit);
    exchange->filled--;
    exchange->held++;
    return OK;
}

Status exchange_acknowledge(Exchange *exchange) {
    if (exchange->connected != kernel.running) return DENIED;
    if (exchange->held == 0) return STATE;
    exchange->held--;
    if (counter(exchange) < exchange->low) exchange->flow = OPEN;
    return OK;
}

Status exchange_sign(Exchange *exchange) {
    if (counter(exchange) == exchange->size) return OVERFLOW;
    Task *task = exchange->connected;
    if (task && task->wait == POSITION && task->object == exchange) {
        exchange->held++;
        end_wait(task, OK);
    } else {
        exchange->filled++;
    }
    exchange_throttle(exchange);
    if (!kernel.running) dispatch();
    return OK;
}
