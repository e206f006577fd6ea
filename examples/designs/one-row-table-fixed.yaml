# The fix: every fourth dispatch starts from the lower class.
priorities: 2
table: [0, 0, 0, 1]
semaphores:
  - { name: work }
tasks:
  - name: scanner
    program:
      - { op: SF$RCNW, semaphore: work, units: 1 }
  - name: billing
    priority: 1
    program:
      - { op: TS$DLAY, ticks: 2 }
