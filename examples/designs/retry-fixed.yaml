# The fix: a time limit is no cure for opposite orders. Both tasks seize the line first.
semaphores:
  - { name: line, count: 1 }
  - { name: trunk, count: 1 }
tasks:
  - name: outgoing
    program: &call
      - { op: SF$RCIW, semaphore: line, units: 1 }
      - { op: SF$RCRW, semaphore: trunk, units: 1, ticks: 2, on: { timeout: release } }
      - { op: SF$SEND, semaphore: trunk, units: 1 }
      - { label: release, op: SF$SEND, semaphore: line, units: 1 }
  - name: incoming
    program: *call
