/* The adapter protocol: for each scenario on standard input, boot afresh and print one line, {"trace":[...]}. */
#define _POSIX_C_SOURCE 200809L /* for getline */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "json.h"
#include "kernel.h"

#define EACH(item, array) for (const Json *item = (array)->first; item; item = item->next)

static const char *const STATUSES[] = {"ok", "timeout", "unavailable", "reset", "range", "state", "overflow", "denied"};
static const char *const LEVELS[] = {"off", "braked", "on"};

/* Each declaration of the system, with the kernel object made for it. Names are unique across kinds. */
static struct Declared {
    const char *name;
    void *object;
    struct Declared *next;
} *declared;

static int returns_in_step;

static void *allocate(size_t size) {
    void *memory = calloc(1, size);
    if (!memory) abort();
    return memory;
}

static void *declare(const Json *declaration, size_t size) {
    struct Declared *entry = allocate(sizeof *entry);
    *entry = (struct Declared){json_member(declaration, "name")->string, allocate(size), declared};
    declared = entry;
    return entry->object;
}

static void *find(const Json *name) {
    if (!name->string) return NULL;
    for (struct Declared *entry = declared; entry; entry = entry->next) {
        if (strcmp(entry->name, name->string) == 0) return entry->object;
    }
    fprintf(stderr, "no object is named %s\n", name->string);
    exit(2);
}

static void free_objects(void) {
    while (declared) {
        struct Declared *next = declared->next;
        free(declared->object);
        free(declared);
        declared = next;
    }
}

static void create_task(const Json *json) {
    Task *task = declare(json, sizeof *task);
    task->name = declared->name;
    task->priority = json_number(json, "priority", 0);
    task->max_priority = json_number(json, "maxPriority", 0);
    task->result = PENDING;
    make_ready(task);
}

static void create_semaphore(const Json *json) {
    Semaphore *semaphore = declare(json, sizeof *semaphore);
    semaphore->count = json_number(json, "count", 0);
}

static void create_segment(const Json *json) {
    Segment *segment = declare(json, sizeof *segment);
    segment->name = declared->name;
}

static void create_mailbox(const Json *json) {
    Mailbox *mailbox = declare(json, sizeof *mailbox);
    EACH(name, json_member(json, "segments")) mailbox_send(mailbox, find(name));
}

static void create_exchange(const Json *json) {
    Exchange *exchange = declare(json, sizeof *exchange);
    exchange->size = json_number(json, "size", 1);
    exchange->low = json_number(json, "low", 1);
    exchange->high = json_number(json, "high", 1);
    exchange->filled = json_number(json, "filled", 0);
    exchange_throttle(exchange);
}

static void boot(const Json *system) {
    kernel = (Kernel){.priorities = json_number(system, "priorities", 1), .clock = json_number(system, "clock", 0)};
    EACH(row, json_member(system, "table")) kernel.table[kernel.rows++] = row->number;
    if (kernel.rows == 0) kernel.rows = 1;
    EACH(json, json_member(system, "tasks")) create_task(json);
    EACH(json, json_member(system, "semaphores")) create_semaphore(json);
    EACH(json, json_member(system, "segments")) create_segment(json);
    EACH(json, json_member(system, "mailboxes")) create_mailbox(json);
    EACH(json, json_member(system, "exchanges")) create_exchange(json);
    dispatch();
}

/* Leaves the object open, as a value may follow. */
static void begin_return(const Task *task, Status status) {
    printf("%s{\"task\":\"%s\",\"status\":\"%s\"", returns_in_step++ ? "," : "", task->name, STATUSES[status]);
}

void call_returns(Task *task) {
    begin_return(task, task->result);
    if (task->received) printf(",\"value\":\"%s\"", task->received->name);
    putchar('}');
    task->result = PENDING;
    task->received = NULL;
}

static int32_t limit_of(const char *op, const Json *step) {
    int until = json_number(step, "until", -1);
    if (until >= 0) return ticks_until(until);
    return json_number(step, "ticks", strstr(op, "NW") ? NO_WAIT : ENDLESS);
}

static bool starts(const char *op, const char *prefix) {
    return strncmp(op, prefix, strlen(prefix)) == 0;
}

static Status call(const char *op, const Json *step) {
    Task *task = find(json_member(step, "task"));
    Semaphore *semaphore = find(json_member(step, "semaphore"));
    Mailbox *mailbox = find(json_member(step, "mailbox"));
    Exchange *exchange = find(json_member(step, "exchange"));
    uint16_t units = json_number(step, "units", 0);
    int32_t limit = limit_of(op, step);

    if (starts(op, "TS$SPRI")) return task_set_priority(task, json_number(step, "priority", 0));
    if (starts(op, "TS$WAIT") || starts(op, "TS$DLAY")) return begin_wait(SLEEP, NULL, NULL, limit);
    if (starts(op, "TS$SUSP")) return task_suspend(task);
    if (starts(op, "TS$RESM")) return task_resume(task);
    if (starts(op, "SF$RC")) return semaphore_receive(semaphore, units, limit);
    if (starts(op, "SF$SEND")) return semaphore_send(semaphore, units);
    if (starts(op, "SF$INIT")) return semaphore_init(semaphore, json_number(step, "count", 0));
    if (starts(op, "MB$SEND")) return mailbox_send(mailbox, find(json_member(step, "segment")));
    if (starts(op, "MB$RC")) return mailbox_receive(mailbox, limit);
    if (starts(op, "IT$CN")) return exchange_connect(exchange, limit);
    if (starts(op, "IT$DCON")) return exchange_disconnect(exchange);
    if (starts(op, "IT$DISA")) return exchange_set_gate(exchange, false);
    if (starts(op, "IT$ENAB")) return exchange_set_gate(exchange, true);
    if (starts(op, "IT$TS")) return exchange_take(exchange, limit);
    if (starts(op, "IT$ACKN")) return exchange_acknowledge(exchange);
    fprintf(stderr, "%s is not implemented\n", op);
    exit(2);
}

static void play_caller(Task *caller, const char *op, const Json *step) {
    if (starts(op, "TS$TOKEN")) {
        begin_return(caller, OK);
        printf(",\"value\":\"%s\"}", caller->name);
    } else if (starts(op, "TS$GPRI")) {
        const Task *task = find(json_member(step, "task"));
        begin_return(caller, OK);
        printf(",\"value\":%d}", task->priority);
    } else {
        Status status = call(op, step);
        if (status == PENDING) return;
        caller->result = status;
        call_returns(caller);
    }
}

static void observe_step(const Json *step) {
    const char *op = json_member(step, "op")->string;
    Exchange *exchange = find(json_member(step, "exchange"));
    Level line_before = exchange ? exchange_line(exchange) : OFF;
    Status sign = PENDING;

    returns_in_step = 0;
    printf("{\"returns\":[");
    if (starts(op, "tick")) {
        for (int left = json_number(step, "times", 1); left > 0; left--) tick();
    } else if (starts(op, "IT$SIGN")) {
        sign = exchange_sign(exchange);
    } else if (kernel.running) {
        play_caller(kernel.running, op, step);
    }
    if (kernel.running) printf("],\"running\":\"%s\"", kernel.running->name);
    else printf("],\"running\":null");
    if (sign != PENDING) printf(",\"sign\":\"%s\"", STATUSES[sign]);
    if (exchange && exchange_line(exchange) != line_before) printf(",\"line\":\"%s\"", LEVELS[exchange_line(exchange)]);
    putchar('}');
}

int main(void) {
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0) {
        Json *scenario = json_parse(line);
        boot(json_member(scenario, "system"));
        printf("{\"trace\":[");
        EACH(step, json_member(scenario, "steps")) {
            observe_step(step);
            if (step->next) putchar(',');
        }
        puts("]}");
        fflush(stdout); /* the harness waits for this line */
        free_objects();
        json_free(scenario);
    }
    free(line);
    return 0;
}
