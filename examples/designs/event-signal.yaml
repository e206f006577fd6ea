# Signalling an event: SF$INIT starts every task that waits on `go`, and the starter waits for both to finish.
# The fault: SF$INIT releases only those that already wait, so a task that comes late misses the event.
semaphores:
  - { name: go }
  - { name: done }
tasks:
  - name: starter
    program:
      - { op: SF$INIT, semaphore: go, count: 0 }
      - { op: SF$RCIW, semaphore: done, units: 2 }
  - name: ringer
    program:
      - { op: SF$RCIW, semaphore: go, units: 1 }
      - { op: SF$SEND, semaphore: done, units: 1 }
  - name: meter
    program:
      - { op: SF$RCIW, semaphore: go, units: 1 }
      - { op: SF$SEND, semaphore: done, units: 1 }
