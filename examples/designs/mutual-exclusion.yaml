# Mutual exclusion: a semaphore with one unit guards the routing table.
# The fault: a task whose wait times out goes in all the same.
semaphores:
  - { name: lock, count: 1 }
tasks:
  - name: caller
    program:
      - { op: SF$RCRW, semaphore: lock, units: 1, ticks: 2 }
      - { op: SF$SEND, semaphore: lock, units: 1, inside: routing-table }
  - name: operator
    program:
      - { op: SF$RCRW, semaphore: lock, units: 1, ticks: 2 }
      - { op: SF$SEND, semaphore: lock, units: 1, inside: routing-table }
