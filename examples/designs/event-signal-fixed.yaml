# The fix: under strict priority, a starter in the lower class runs only when both tasks wait.
priorities: 2
table: [0]
semaphores:
  - { name: go }
  - { name: done }
tasks:
  - name: starter
    priority: 1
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
