# Readers and writers: any number may read the table at once, but a writer must have it alone. The first reader to
# come takes the room for all of them, and the last to leave gives it back.
# The fault: readers that keep overlapping never give the room back, so the writer starves.
semaphores:
  - { name: room, count: 1 }
  - { name: lock, count: 1 }
variables:
  - { name: readers, max: 2 }
invariants:
  - count(room) <= 1
tasks:
  - name: router
    program: &reader
      - { op: SF$RCIW, semaphore: lock, units: 1 }
      - { op: set, variable: readers, to: readers + 1 }
      - { op: test, that: readers == 1, on: { false: read } }
      - { op: SF$RCIW, semaphore: room, units: 1 }
      - { label: read, op: SF$SEND, semaphore: lock, units: 1, reading: table }
      - { op: SF$RCIW, semaphore: lock, units: 1, reading: table }
      - { op: set, variable: readers, to: readers - 1 }
      - { op: test, that: readers == 0, on: { false: leave } }
      - { op: SF$SEND, semaphore: room, units: 1 }
      - { label: leave, op: SF$SEND, semaphore: lock, units: 1 }
  - name: billing
    program: *reader
  - name: operator
    program:
      - { op: SF$RCIW, semaphore: room, units: 1 }
      - { op: SF$SEND, semaphore: room, units: 1, inside: table }
