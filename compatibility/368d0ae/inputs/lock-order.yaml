# A call needs a line and a trunk.
# The fault: the two tasks seize them in opposite orders.
semaphores:
  - { name: line, count: 1 }
  - { name: trunk, count: 1 }
tasks:
  - name: outgoing
    program:
      - { op: SF$RCIW, semaphore: line, units: 1 }
      - { op: SF$RCIW, semaphore: trunk, units: 1 }
      - { op: SF$SEND, semaphore: trunk, units: 1 }
      - { op: SF$SEND, semaphore: line, units: 1 }
  - name: incoming
    program:
      - { op: SF$RCIW, semaphore: trunk, units: 1 }
      - { op: SF$RCIW, semaphore: line, units: 1 }
      - { op: SF$SEND, semaphore: line, units: 1 }
      - { op: SF$SEND, semaphore: trunk, units: 1 }
