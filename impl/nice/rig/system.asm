; The system of agents.asm. The pool is small, so that it runs out.

SENDER  MACRO   N
        SEGMENT LETTER&N, 66
        TASK    SENDER&N, SEND, 0, 0, 18, LETTER&N      ; two bytes of its own, and the 16 that NI$SEND may use
        ENDM

        SYSTEM
        SENDER  0
        SENDER  1
        SENDER  2
        SEGMENT FREE0, 66
        SEGMENT FREE1, 66
        MAILBOX NI$POOL, <FREE0, FREE1>
        MAILBOX INBOX0
        MAILBOX INBOX1
        TASK    READER0, READ, 0, 0, 8, INBOX0
        TASK    READER1, READ, 0, 0, 8, INBOX1
        ENDSYSTEM
        END
