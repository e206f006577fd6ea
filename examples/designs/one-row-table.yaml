# A table of one row is strict priority.
# The fault: the scanner polls and never waits, so the lower class never runs.
priorities: 2
table: [0]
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
