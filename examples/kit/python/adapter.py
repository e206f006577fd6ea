#!/usr/bin/env python3
"""An adapter for termes. Check it with: termes verify --adapter "python3 adapter.py" --rules auto

As it stands, Kernel runs the highest task for ever and has no call but TS$TOKEN. Replace it piece by piece.
Whatever raises Lacks is left out. Print anything of your own to standard error.
"""

import json
import sys


class Lacks(Exception):
    """The scenario needs something that the kernel does not have."""


class Kernel:
    def __init__(self, system):
        """Boots afresh. The system has tasks, semaphores, mailboxes, segments and clock; priority 0 is the highest."""
        if system["table"] != [0]:
            raise Lacks("a scheduler table")
        # The name of the task that has the CPU, or None while it idles.
        self.running = min(system["tasks"], key=lambda task: task["priority"])["name"]
        self.returns = []

    def give(self, status, value=None):
        """A call returns to the running task. One that waited or was preempted returns when its task runs again."""
        self.returns.append({"task": self.running, "status": status, "value": value})

    def tick(self):
        """Moves the clock on by one, ends the waits that are due, and decides who runs."""

    def call(self, step):
        """The running task makes a call. Statuses: ok, timeout, unavailable, reset, range, state, overflow.

        TS$GPRI(task) TS$SPRI(task, priority) TS$DLAY(ticks) TS$WAIT(until) TS$SUSP(task) TS$RESM(task)
        SF$SEND(semaphore, units) SF$INIT(semaphore, count) MB$SEND(mailbox, segment)
        SF$RCxW(semaphore, units) and MB$RCxW(mailbox), where x is I (no limit), R (ticks), A (until) or N (no wait)
        """
        if step["op"] == "TS$TOKEN":
            self.give("ok", self.running)
        else:
            raise Lacks(step["op"])

    def send_from_interrupt(self, step):
        """SF$SEND or MB$SEND with no caller, also while the CPU idles. Returns its status."""
        raise Lacks("sends from interrupts")


def observe(kernel, step):
    kernel.returns = []
    sign = None
    if step["op"] == "tick":
        for _ in range(step.get("times", 1)):
            kernel.tick()
    elif step["op"] == "IT$SIGN":
        raise Lacks("IT$SIGN")
    elif "by" in step:
        sign = kernel.send_from_interrupt(step)
    elif kernel.running is not None:
        kernel.call(step)
    return {"running": kernel.running, "returns": kernel.returns, "sign": sign}


def answer(scenario):
    try:
        kernel = Kernel(scenario["system"])
        return {"trace": [observe(kernel, step) for step in scenario["steps"]]}
    except Lacks as lack:
        return {"lacks": str(lack)}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), flush=True)
