# The fix: wait on the semaphore, which remembers a send that comes early.
semaphores:
  - { name: work }
  - { name: done }
tasks:
  - name: worker
    program:
      - { op: SF$RCIW, semaphore: work, units: 1 }
      - { op: SF$SEND, semaphore: done, units: 1 }
  - name: client
    program:
      - { op: SF$SEND, semaphore: work, units: 1 }
      - { op: SF$RCIW, semaphore: done, units: 1 }
  - name: lamp
    program:
      - { op: TS$DLAY, ticks: 1 }
