/* The bindings of `termes init c`, filled in for os.c. */
#include <stdint.h>

#include "driver.h"
#include "os.h"

static Thread threads[TERMES_TASKS], idle;
static Semaphore semaphores[TERMES_SEMAPHORES];

void *port_new_context(void (*entry)(void *), void *argument) {
    return termes_context(entry, argument);
}

void port_switch(void *context) {
    termes_switch(context);
}

static void task_body(void *number) {
    termes_task((int)(intptr_t)number);
}

static void idle_body(void *unused) {
    (void)unused;
    termes_idle();
}

void kernel_boot(const TermesSystem *system) {
    for (int i = 0; i < system->tasks; i++) os_create(&threads[i], system->priority[i], task_body, (void *)(intptr_t)i);
    for (int i = 0; i < system->semaphores; i++) semaphores[i].count = (unsigned)system->count[i];
    os_create(&idle, TERMES_PRIORITIES, idle_body, 0);
    os_start();
}

void kernel_tick(void) {
    os_enter_interrupt();
    os_tick();
}

void kernel_leave_interrupt(void) {
    os_leave_interrupt();
}

TermesStatus kernel_call(TermesCall *call) {
    Semaphore *semaphore = &semaphores[call->semaphore];
    if (call->by_interrupt) os_enter_interrupt();
    switch (call->op) {
    case TS_TOKEN: call->value = (int)(os_current - threads); return TERMES_OK;
    case TS_GPRI: call->value = threads[call->task].priority; return TERMES_OK;
    case TS_SPRI: os_set_priority(&threads[call->task], call->priority); return TERMES_OK;
    case TS_DLAY: os_sleep(call->ticks); return TERMES_OK;
    case SF_SEND: os_give(semaphore); return TERMES_OK;
    case SF_RCIW: return os_take(semaphore, OS_FOREVER) ? TERMES_OK : TERMES_TIMEOUT;
    case SF_RCRW: return os_take(semaphore, call->ticks) ? TERMES_OK : TERMES_TIMEOUT;
    case SF_RCNW: return os_take(semaphore, 0) ? TERMES_OK : TERMES_UNAVAILABLE;
    default: return TERMES_LACKS;
    }
}
