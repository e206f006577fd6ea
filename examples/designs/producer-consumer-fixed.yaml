# The fix: wait for the place first, and for the lock second.
semaphores:
  - { name: free, count: 2 }
  - { name: full, count: 0 }
  - { name: lock, count: 1 }
tasks:
  - name: producer
    program:
      - { op: SF$RCIW, semaphore: free, units: 1 }
      - { op: SF$RCIW, semaphore: lock, units: 1 }
      - { op: SF$SEND, semaphore: lock, units: 1, inside: buffer }
      - { op: SF$SEND, semaphore: full, units: 1 }
  - name: consumer
    program:
      - { op: SF$RCIW, semaphore: full, units: 1 }
      - { op: SF$RCIW, semaphore: lock, units: 1 }
      - { op: SF$SEND, semaphore: lock, units: 1, inside: buffer }
      - { op: SF$SEND, semaphore: free, units: 1 }
