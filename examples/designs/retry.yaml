# Two tasks seize a line and a trunk in opposite orders, but give the second wait a limit and then start again.
# The fault: no deadlock, but they can give way to each other for ever.
semaphores:
  - { name: line, count: 1 }
  - { name: trunk, count: 1 }
tasks:
  - name: outgoing
    program:
      - { op: SF$RCIW, semaphore: line, units: 1 }
      - { op: SF$RCRW, semaphore: trunk, units: 1, ticks: 2, on: { timeout: release } }
      - { op: SF$SEND, semaphore: trunk, units: 1 }
      - { label: release, op: SF$SEND, semaphore: line, units: 1 }
  - name: incoming
    program:
      - { op: SF$RCIW, semaphore: trunk, units: 1 }
      - { op: SF$RCRW, semaphore: line, units: 1, ticks: 2, on: { timeout: release } }
      - { op: SF$SEND, semaphore: line, units: 1 }
      - { label: release, op: SF$SEND, semaphore: trunk, units: 1 }
