# Two tasks share the serial line, and a third waits for both.
tasks:
  - { name: first, entry: GREET, params: [HELLO, 1] }
  - { name: second, entry: GREET, params: [WORLD, 2] }
  - { name: last, entry: FINISH, stack: 32 }
semaphores:
  - { name: line, count: 1 }
  - { name: said }
