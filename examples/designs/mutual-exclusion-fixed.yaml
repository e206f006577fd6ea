# The fix: on a timeout, ask again.
semaphores:
  - { name: lock, count: 1 }
tasks:
  - name: caller
    program:
      - { label: ask, op: SF$RCRW, semaphore: lock, units: 1, ticks: 2, on: { timeout: ask } }
      - { op: SF$SEND, semaphore: lock, units: 1, inside: routing-table }
  - name: operator
    program:
      - { label: ask, op: SF$RCRW, semaphore: lock, units: 1, ticks: 2, on: { timeout: ask } }
      - { op: SF$SEND, semaphore: lock, units: 1, inside: routing-table }
