; Chains of tasks: ready, exchange and time chains alike. A chain is a doubly linked ring, and its head is a byte that
; names the first task, or is 0. Every operation takes constant time. All run under the lock.

        NAME    CHAIN
$INCLUDE(calls.inc)
        PUBLIC  CH_APPEND, CH_INSERT, CH_REMOVE

        FOLLOWS TASK_PREV, TASK_NEXT, PAGE_STEP
        FOLLOWS TASK_TIME_PREV, TASK_TIME_NEXT, PAGE_STEP

        CSEG

; CH_APPEND: puts a task at the tail.
; In:       L = task, H = HIGH TASK_NEXT or HIGH TASK_TIME_NEXT, DE = head
; Clobbers: A, BC, H
CH_APPEND:
        LDAX    D
        ORA     A
        JNZ     CH_INSERT
        MOV     A,L
        STAX    D
        MOV     M,A
        INR     H
        MOV     M,A
        RET

; CH_INSERT: links a task in before another. The head stays as it is.
; In:       L = task, H as above, A = the other task
; Clobbers: BC
CH_INSERT:
        MOV     C,L
        MOV     M,A
        INR     H
        MOV     L,A
        MOV     B,M                     ; the task before
        MOV     M,C
        MOV     L,C
        MOV     M,B
        DCR     H
        MOV     L,B
        MOV     M,C
        MOV     L,C
        RET

; CH_REMOVE: takes a task off, wherever it stands.
; In:       L = task, H as above, DE = head
; Clobbers: A, BC
CH_REMOVE:
        MOV     C,L
        MOV     B,M                     ; the task behind
        INR     H
        MOV     A,M                     ; the task before
        MOV     L,B
        MOV     M,A
        DCR     H
        MOV     L,A
        MOV     M,B
        MOV     L,C
        LDAX    D
        CMP     C
        RNZ
        SUB     B                       ; 0 if it was alone
        JZ      CH_SET_HEAD
        MOV     A,B
CH_SET_HEAD:
        STAX    D
        RET

        END
