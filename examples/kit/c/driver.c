/* Every task runs the same loop: end the last step's observation with its own name as `running`, take the next step,
 * make the call, and note the result. A call that waits switches to another task inside the kernel, and that task's
 * loop goes on with the scenario. So the driver never asks the kernel who runs; it sees whose stack it is on. */
#define _XOPEN_SOURCE 700
#include "driver.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

#include "json.h"

#ifdef __APPLE__
#pragma clang diagnostic ignored "-Wdeprecated-declarations"
#endif

#define EACH(item, array) for (const Json *item = (array)->first; item; item = item->next)

enum { STACK_BYTES = 256 * 1024, IDLE = -1, CLOCK_MASK = 0xffff };

static const char *const STATUSES[] = {"ok", "timeout", "unavailable", "reset", "range", "state", "overflow"};
static const char *const OPS[] = {"TS$TOKEN", "TS$GPRI", "TS$SPRI", "TS$WAIT", "TS$DLAY", "TS$SUSP", "TS$RESM",
                                  "SF$RCIW",  "SF$RCAW", "SF$RCRW", "SF$RCNW", "SF$SEND", "SF$INIT",
                                  "MB$RCIW",  "MB$RCAW", "MB$RCRW", "MB$RCNW", "MB$SEND", NULL};

static FILE *answers;
static const Json *declared, *next_step;
static unsigned now;
static int ticks_left;

/* The trace is kept until the end, as a later step may turn the answer into "lacks". */
static FILE *trace;
static char *trace_text;
static size_t trace_size;
static int steps_begun, returns_in_step;
static const char *sign;

static void fail(const char *reason) {
    fprintf(stderr, "driver: %s\n", reason);
    abort();
}

struct TermesContext {
    ucontext_t saved;
    void (*entry)(void *);
    void *argument;
};

static TermesContext boot_context, *current = &boot_context;

static void enter(void) {
    current->entry(current->argument);
    fail("a task returned");
}

static void prepare(ucontext_t *saved) {
    getcontext(saved);
    saved->uc_stack.ss_sp = malloc(STACK_BYTES);
    saved->uc_stack.ss_size = STACK_BYTES;
    if (!saved->uc_stack.ss_sp) fail("out of memory");
    makecontext(saved, enter, 0);
}

TermesContext *termes_context(void (*entry)(void *), void *argument) {
    TermesContext *context = calloc(1, sizeof *context);
    if (!context) fail("out of memory");
    context->entry = entry;
    context->argument = argument;
    prepare(&context->saved);
    return context;
}

void termes_switch(TermesContext *next) {
    TermesContext *previous = current;
    current = next;
    if (next != previous) swapcontext(&previous->saved, &next->saved);
}

void termes_lacks(const char *what) {
    fprintf(answers, "{\"lacks\":\"%s\"}\n", what);
    exit(0);
}

TermesStatus termes_nothing(const TermesCall *call) {
    return call->op == SF_RCNW || call->op == MB_RCNW ? TERMES_UNAVAILABLE : TERMES_TIMEOUT;
}

/* A number that names nothing is the kernel's fault, and shows as a question mark. */
static const char *name_of(const char *list, int number) {
    EACH(object, json_member(declared, list)) if (number-- == 0) return json_member(object, "name")->string;
    return "?";
}

static int number_of(const char *list, const Json *name) {
    int number = 0;
    EACH(object, json_member(declared, list)) {
        if (name->string && strcmp(json_member(object, "name")->string, name->string) == 0) return number;
        number++;
    }
    return 0;
}

static TermesCall read_call(const char *op, const Json *step) {
    int code = 0, until = json_number(step, "until", -1);
    while (OPS[code] && strcmp(OPS[code], op) != 0) code++;
    if (!OPS[code]) termes_lacks(op);
    if (json_number(step, "units", 1) != 1) termes_lacks("requests for other than one unit");
    if (json_number(step, "priority", 0) >= json_number(declared, "priorities", 1)) termes_lacks("a check of priorities");
    return (TermesCall){
        .op = (TermesOp)code,
        .by_interrupt = json_member(step, "by")->string != NULL,
        .task = number_of("tasks", json_member(step, "task")),
        .semaphore = number_of("semaphores", json_member(step, "semaphore")),
        .mailbox = number_of("mailboxes", json_member(step, "mailbox")),
        .segment = number_of("segments", json_member(step, "segment")),
        .priority = json_number(step, "priority", 0),
        .count = json_number(step, "count", 0),
        .until = until < 0 ? 0 : (unsigned)until,
        .ticks = until < 0 ? (unsigned)json_number(step, "ticks", 0) : ((unsigned)until - now) & CLOCK_MASK,
        .value = -1,
    };
}

static void note_return(int self, const TermesCall *call, TermesStatus status) {
    const char *comma = returns_in_step++ ? "," : "";
    fprintf(trace, "%s{\"task\":\"%s\",\"status\":\"%s\"", comma, name_of("tasks", self), STATUSES[status]);
    if (status == TERMES_OK) {
        if (call->op == TS_TOKEN) fprintf(trace, ",\"value\":\"%s\"", name_of("tasks", call->value));
        if (call->op == TS_GPRI) fprintf(trace, ",\"value\":%d", call->value);
        if (call->op >= MB_RCIW && call->op <= MB_RCNW) fprintf(trace, ",\"value\":\"%s\"", name_of("segments", call->value));
    }
    fputc('}', trace);
}

static void make_call(int self, const char *op, const Json *step) {
    TermesCall call = read_call(op, step);
    if (self == IDLE && !call.by_interrupt) return;
    TermesStatus status = kernel_call(&call);
    if (status == TERMES_LACKS) termes_lacks(call.by_interrupt ? "sends from interrupts" : op);
    if ((unsigned)status > TERMES_LACKS) fail("kernel_call gave no TermesStatus");
    if (call.by_interrupt) {
        sign = STATUSES[status];
        kernel_leave_interrupt();
    } else {
        note_return(self, &call, status);
    }
}

static void end_observation(int self) {
    if (self == IDLE) fputs("],\"running\":null", trace);
    else fprintf(trace, "],\"running\":\"%s\"", name_of("tasks", self));
    if (sign) fprintf(trace, ",\"sign\":\"%s\"", sign);
    fputc('}', trace);
    sign = NULL;
    returns_in_step = 0;
}

void termes_task(int self) {
    for (;;) {
        /* A tick may switch, so whoever runs next takes those that are left. */
        while (ticks_left > 0) {
            ticks_left--;
            now++;
            kernel_tick();
            kernel_leave_interrupt();
        }
        if (steps_begun) end_observation(self);
        const Json *step = next_step;
        if (!step) break;
        next_step = step->next;
        fputs(steps_begun++ ? ",{\"returns\":[" : "{\"returns\":[", trace);
        const char *op = json_member(step, "op")->string;
        if (strcmp(op, "tick") == 0) ticks_left = json_number(step, "times", 1);
        else make_call(self, op, step);
    }
    fclose(trace);
    fprintf(answers, "{\"trace\":[%s]}\n", trace_text);
    exit(0);
}

void termes_idle(void) {
    termes_task(IDLE);
}

static int count_of(const char *list, int most) {
    int count = json_member(declared, list)->length;
    if (count > most) termes_lacks("room for so many objects");
    return count;
}

static void read_system(TermesSystem *system) {
    const Json *table = json_member(declared, "table");
    if (table->length > 1 || (table->first && table->first->number != 0)) termes_lacks("a scheduler table");
    if (json_number(declared, "priorities", 1) > TERMES_PRIORITIES) termes_lacks("so many priorities");
    if (json_member(declared, "exchanges")->first) termes_lacks("IT exchanges");
    system->tasks = count_of("tasks", TERMES_TASKS);
    system->semaphores = count_of("semaphores", TERMES_SEMAPHORES);
    system->mailboxes = count_of("mailboxes", TERMES_MAILBOXES);
    system->clock = now = (unsigned)json_number(declared, "clock", 0);
    int *priority = system->priority, *count = system->count;
    EACH(task, json_member(declared, "tasks")) {
        if (json_number(task, "maxPriority", 0) > 0) termes_lacks("maxPriority");
        *priority++ = json_number(task, "priority", 0);
    }
    EACH(semaphore, json_member(declared, "semaphores")) *count++ = json_number(semaphore, "count", 0);
    EACH(mailbox, json_member(declared, "mailboxes")) {
        if (json_member(mailbox, "segments")->first) termes_lacks("segments queued at boot");
    }
}

static void run_scenario(char *line) {
    static TermesSystem system;
    static const Json *scenario;
    /* Otherwise exit() would move the position in a file that the parent is still reading. */
    close(STDIN_FILENO);
    scenario = json_parse(line);
    declared = json_member(scenario, "system");
    next_step = json_member(scenario, "steps")->first;
    trace = open_memstream(&trace_text, &trace_size);
    if (!trace) fail("out of memory");
    read_system(&system);
    kernel_boot(&system);
    fail("kernel_boot returned");
}

/* With --once, the first scenario runs in this very process, which suits a debugger. */
int main(int argc, char **argv) {
    static char *line;
    size_t capacity = 0;
    bool once = argc > 1 && strcmp(argv[1], "--once") == 0;
    /* What the kernel prints goes to standard error, where it cannot spoil an answer. */
    answers = fdopen(dup(STDOUT_FILENO), "w");
    if (!answers || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) fail("standard output is not open");
    while (getline(&line, &capacity, stdin) > 0) {
        pid_t child = once ? 0 : fork();
        if (child == 0) run_scenario(line);
        int status;
        if (child < 0 || waitpid(child, &status, 0) < 0) fail("cannot start a process");
        /* A crash of the kernel must reach termes as a crash of the adapter. */
        if (WIFSIGNALED(status)) raise(WTERMSIG(status));
        if (status != 0) return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
    }
    return 0;
}
