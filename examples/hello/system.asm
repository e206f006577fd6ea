; system.yaml in the object macro language. Both give the same image.

        SYSTEM
;                   name    entry   priority, maxPriority, stack, <params>
        TASK        first,  GREET,  0, 0, 64, <HELLO, 1>
        TASK        second, GREET,  0, 0, 64, <WORLD, 2>
        TASK        last,   FINISH, 0, 0, 32
        SEMAPHORE   line, 1
        SEMAPHORE   said
        ENDSYSTEM
        END
