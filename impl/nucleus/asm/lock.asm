; The kernel lock: the ways out of a call, and the work that interrupts leave while it is held.
;
; The lock is the system stack (see LOCK in calls.inc). An interrupt that finds SP there changes no chain: a tick is
; counted, and a task that IT$SIGN wakes is put on a list. The holder first finishes its own operation, dispatch and
; all, and then applies these one at a time. So the outcome is that of a serial order.

        NAME    LOCKING
$INCLUDE(calls.inc)
        PUBLIC  LK_OK, LK_BAD_STATE, LK_RETURN, LK_BLOCK, LK_RESULT, LK_DEFER_TICK, LK_DRAIN, SCH_WAKE
        EXTRN   SCH_DISPATCH, SCH_LEAVE, SCH_TICK, WT_GRANT

        FOLLOWS TASK_VALUE_HI, TASK_VALUE_LO, PAGE_STEP

        CSEG

; LK_OK, LK_BAD_STATE, LK_RETURN: end a call whose task goes on running.
; In:       for LK_RETURN, A = status
; Out:      to the task, A = status and DE as it is here
LK_BAD_STATE:
        MVI     A,ST_STATE
        JMP     LK_RETURN
LK_OK:
        XRA     A
LK_RETURN:
        MOV     C,A
        DI
        LHLD    PENDING
        MOV     A,H
        ORA     L
        MOV     A,C
        LHLD    CALLER_SP
        SPHL
        JNZ     LK_PARK                 ; as if an interrupt had come just after the return
        EI
        RET

; LK_PARK: completes the running task's frame and takes the lock again. With interrupts off; does not return.
; In:       Z if the task gives up the CPU
LK_PARK:
        PUSH    PSW
        PUSH    H
        PUSH    D
        PUSH    B
        LXI     H,0
        DAD     SP
        LXI     SP,SYSTEM_STACK_TOP
        EI
        XCHG
        JNZ     SCH_LEAVE
        LHLD    RUNNING
        MOV     M,E
        INR     H
        MOV     M,D
        JMP     SCH_DISPATCH

; LK_BLOCK: ends a call whose task has left its ready chain, and dispatches.
; Out:      to the task when it next runs, DE = its TASK_VALUE and A = E
LK_BLOCK:
        XRA     A
        LHLD    CALLER_SP
        DI
        SPHL
        CALL    LK_PARK
LK_RESULT:
        LHLD    RUNNING
        MVI     H,HIGH TASK_VALUE_LO
        MOV     E,M
        INR     H
        MOV     D,M
        MOV     A,E
        RET

; LK_DEFER_TICK: the rest of a timer interrupt that found the lock taken.
; In:       PSW and HL pushed
LK_DEFER_TICK:
        LHLD    TICKS_OWED
        INX     H
        CALL    LK_OWE
        POP     H
        POP     PSW
        EI
        RET

; LK_DRAIN: applies one wake-up or, with none left, one tick. Under the lock, with interrupts off; does not return.
; Wake-ups go first because IT$SIGN has already told its routine that they happened.
; In:       HL = PENDING, DE = the running task's SP
LK_DRAIN:
        MOV     A,H
        ORA     A
        JNZ     LK_DRAIN_WAKE_UP
        LHLD    TICKS_OWED
        DCX     H
        CALL    LK_OWE
        EI
        JMP     SCH_TICK
LK_DRAIN_WAKE_UP:
        LXI     H,WAKE_TAIL
        MOV     L,M
        INR     H
        MVI     M,0                     ; IT$SIGN has no time to end the list
        MOV     L,A
        MOV     A,M
        STA     WAKE_HEAD
        ORA     A
        JNZ     SCH_WAKE
        STA     WAKE_TAIL
SCH_WAKE:                               ; L = the task
        EI
        PUSH    D
        CALL    WT_GRANT
        POP     D
        LDA     RUNNING
        ORA     A
        JNZ     SCH_LEAVE
        JMP     SCH_DISPATCH

; LK_OWE: sets the number of ticks still to apply. With interrupts off.
; In:       HL = ticks
; Clobbers: A
LK_OWE:
        SHLD    TICKS_OWED
        MOV     A,H
        ORA     L
        STA     TICK_DUE
        RET

        END
