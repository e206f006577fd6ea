/* The driver runs a real kernel's tasks on the host, and speaks the adapter protocol of termes for it.
 * Tasks, semaphores, mailboxes and segments are numbered from 0, each kind by itself. Priority 0 is the highest. */
#ifndef TERMES_DRIVER_H
#define TERMES_DRIVER_H

#include <stdbool.h>

/* Scenarios for a preemptive kernel keep within these. The driver answers that it lacks room for more. */
enum { TERMES_TASKS = 12, TERMES_PRIORITIES = 6, TERMES_SEMAPHORES = 3, TERMES_MAILBOXES = 3 };

typedef enum {
    TERMES_OK,
    TERMES_TIMEOUT,     /* the limit ran out, or was 0 ticks */
    TERMES_UNAVAILABLE, /* a call that never waits would have had to */
    TERMES_RESET,       /* released by SF_INIT */
    TERMES_RANGE,
    TERMES_STATE,    /* not allowed now, such as resuming a task that is not suspended */
    TERMES_OVERFLOW, /* the mailbox is full */
    TERMES_LACKS     /* the kernel has no such call, so termes is to leave it out */
} TermesStatus;

/* A receive waits without limit (IW), until a time (AW), for a number of ticks (RW), or not at all (NW). */
typedef enum {
    TS_TOKEN, TS_GPRI, TS_SPRI, TS_WAIT, TS_DLAY, TS_SUSP, TS_RESM,
    SF_RCIW, SF_RCAW, SF_RCRW, SF_RCNW, SF_SEND, SF_INIT,
    MB_RCIW, MB_RCAW, MB_RCRW, MB_RCNW, MB_SEND
} TermesOp;

typedef struct {
    int tasks, semaphores, mailboxes; /* how many there are; mailboxes begin empty */
    int priority[TERMES_TASKS];
    int count[TERMES_SEMAPHORES];
    unsigned clock; /* at boot, 0-65535; a kernel whose clock cannot be set may ignore it */
} TermesSystem;

typedef struct {
    TermesOp op;
    bool by_interrupt; /* only for SF_SEND and MB_SEND */
    int task, semaphore, mailbox, segment, priority, count;
    unsigned until; /* a value of the 16-bit clock, for TS_WAIT and the AW receives */
    unsigned ticks; /* the limit from now; for those calls, (until - clock) mod 65536, of which 32768 up is the past */
    int value;      /* yours to set: the task of TS_TOKEN, the priority of TS_GPRI, or the segment received */
} TermesCall;

/* What bindings.c defines. */

/* Creates the objects and starts the scheduler. Each scenario has a process of its own, so nothing needs resetting. */
void kernel_boot(const TermesSystem *system);
/* The timer's interrupt handler, short of any switch. A time slice must be one tick. */
void kernel_tick(void);
/* Makes the call. It may switch away, and then returns when its task runs again. From an interrupt it must not. */
TermesStatus kernel_call(TermesCall *call);
/* Follows every tick and every send from an interrupt: switch now, if the kernel wants to. */
void kernel_leave_interrupt(void);

/* What the driver gives to the bindings, and to the kernel's port. */

/* The body of each task, and of the idle task or loop. Neither returns. */
void termes_task(int task);
void termes_idle(void);

/* A coroutine with a stack of its own, which calls entry(argument) when it is first switched to. */
typedef struct TermesContext TermesContext;
TermesContext *termes_context(void (*entry)(void *), void *argument);
/* Saves the running context and runs that one. */
void termes_switch(TermesContext *next);

/* The status of a receive that got nothing, for a kernel that has only one: unavailable if NW, or else timeout. */
TermesStatus termes_nothing(const TermesCall *call);
/* Ends the scenario with the answer that the kernel lacks this. */
void termes_lacks(const char *what);

#endif
