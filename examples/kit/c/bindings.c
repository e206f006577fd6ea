/* Binds the driver to your kernel. This is the only file to edit; driver.h says what each function must do.
 *
 * As it stands, a stand-in runs the highest task for ever and has no call but TS_TOKEN. Replace it piece by piece.
 * Whatever gives TERMES_LACKS is left out by `termes verify --rules auto`.
 *
 * Your kernel also needs a port to the host, which is two lines:
 *   where it builds a task's stack:  task->context = termes_context(entry, argument);
 *   where it switches tasks:         termes_switch(next->context);
 * Keep the context in the task's control block, or in the first word of the stack that the kernel set aside.
 * Critical sections can be empty, as interrupts come only between calls. But if the real port puts off a switch until
 * a critical section ends, so must this one. */
#include <stdint.h>

#include "driver.h"

static int running;

static void task_body(void *number) {
    termes_task((int)(intptr_t)number);
}

void kernel_boot(const TermesSystem *system) {
    /* Create each task with system->priority[i], running task_body(i); each semaphore with system->count[i]; and each
     * mailbox with room for 4 numbers. Have the idle task or hook call termes_idle(). Then start the scheduler. */
    for (int task = 0; task < system->tasks; task++) {
        if (system->priority[task] < system->priority[running]) running = task;
    }
    termes_switch(termes_context(task_body, (void *)(intptr_t)running));
}

void kernel_tick(void) {
    /* Call the kernel's tick handler. */
}

void kernel_leave_interrupt(void) {
    /* Do what the kernel does as an interrupt ends: switch if another task should run. */
}

TermesStatus kernel_call(TermesCall *call) {
    /* SF_SEND or MB_SEND from an interrupt handler. */
    if (call->by_interrupt) return TERMES_LACKS;

    switch (call->op) {
    case TS_TOKEN: call->value = running; return TERMES_OK; /* value = the running task, by the kernel's word */
    case TS_GPRI: return TERMES_LACKS; /* value = the priority of task */
    case TS_SPRI: return TERMES_LACKS; /* give task that priority */
    case TS_DLAY: return TERMES_LACKS; /* sleep for ticks; 0 returns at once */
    case TS_WAIT: return TERMES_LACKS; /* sleep until the clock is until */
    case TS_SUSP: return TERMES_LACKS; /* suspend task, which may be the caller */
    case TS_RESM: return TERMES_LACKS; /* resume task */

    case SF_SEND: return TERMES_LACKS; /* give one unit to semaphore */
    case SF_RCIW: return TERMES_LACKS; /* take one, waiting without limit */
    case SF_RCRW: return TERMES_LACKS; /* ... for at most ticks; 0 does not wait */
    case SF_RCAW: return TERMES_LACKS; /* ... at most until the clock is until */
    case SF_RCNW: return TERMES_LACKS; /* ... without waiting */
    case SF_INIT: return TERMES_LACKS; /* set the count, and release every waiter with TERMES_RESET */

    case MB_SEND: return TERMES_LACKS; /* send the number segment to mailbox, without waiting */
    case MB_RCIW: return TERMES_LACKS; /* value = the number received; the four forms are as above */
    case MB_RCRW: return TERMES_LACKS;
    case MB_RCAW: return TERMES_LACKS;
    case MB_RCNW: return TERMES_LACKS;
    }
    return TERMES_LACKS;
}
