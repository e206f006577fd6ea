# A worker suspends itself when it finds no work, and whoever brings work resumes it.
# The fault: the resume can come between the look and the suspend, and is then lost. The lamp blinks on regardless.
semaphores:
  - { name: work }
  - { name: done }
tasks:
  - name: worker
    program:
      - { label: look, op: SF$RCNW, semaphore: work, units: 1, on: { unavailable: nap } }
      - { op: SF$SEND, semaphore: done, units: 1, goto: look }
      - { label: nap, op: TS$SUSP, task: worker }
  - name: client
    program:
      - { op: SF$SEND, semaphore: work, units: 1 }
      - { op: TS$RESM, task: worker }
      - { op: SF$RCIW, semaphore: done, units: 1 }
  - name: lamp
    program:
      - { op: TS$DLAY, ticks: 1 }
