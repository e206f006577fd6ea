; The Task Manager. The low byte of a task's token is its number.
; Like every call, these keep only SP, and are made with interrupts on.

        NAME    TASKS
$INCLUDE(calls.inc)
        PUBLIC  TS$TOKEN, TS$GPRI, TS$SPRI, TS$WAIT, TS$DLAY, TS$SUSP, TS$RESM
        EXTRN   LK_BAD_STATE, LK_BLOCK, LK_OK, SCH_JOIN, SCH_QUIT, WT_WAIT, WB_CONFIG

        ASSERT  IS_SUSPENDED EQ 80H, 'adding this bit must carry if it is set'

        CSEG

; TS$TOKEN: needs no lock, as RUNNING names this task whenever it runs.
; Out:      HL = the caller's token
TS$TOKEN:
        LHLD    RUNNING
        MVI     H,HIGH TASK_STATE
        RET

; TS$GPRI: needs no lock, as it reads one byte.
; In:       BC = task
; Out:      A = its priority
TS$GPRI:
        MVI     B,HIGH TASK_PRIORITY
        LDAX    B
        RET

; TS$SPRI
; In:       BC = task, E = priority
; Out:      A = ok or range
TS$SPRI:
        LDA     WB_CONFIG + CONFIG_CLASSES
        DCR     A
        CMP     E
        JC      TS_OUT_OF_RANGE
        MOV     L,C
        MVI     H,HIGH TASK_MAX_PRIORITY
        MOV     A,E
        CMP     M
        JC      TS_OUT_OF_RANGE
        LOCK
        MOV     L,C
        MVI     H,HIGH TASK_PRIORITY
        CMP     M
        JZ      LK_OK
        LDAX    B
        ORA     A
        JZ      TS_MOVE
        MOV     M,E
        JMP     LK_OK
TS_MOVE:
        PUSH    H
        PUSH    D
        CALL    SCH_QUIT
        POP     D
        POP     H
        MOV     M,E
        CALL    SCH_JOIN
        LDA     RUNNING
        CMP     L
        JNZ     LK_OK
        STAX    D                       ; the running task heads its chain
        JMP     LK_OK
TS_OUT_OF_RANGE:
        MVI     A,ST_RANGE
        RET

; TS$WAIT, TS$DLAY
; In:       BC = until, or ticks
; Out:      A = ok
TS$WAIT:
        MVI     A,FORM_AW - IS_QUEUED
        JMP     TS_SLEEP
TS$DLAY:
        MVI     A,FORM_RW - IS_QUEUED
TS_SLEEP:
        MOV     D,B
        MOV     E,C
        LOCK
        JMP     WT_WAIT

; TS$SUSP
; In:       BC = task
; Out:      A = ok or state
TS$SUSP:
        LOCK
        LDAX    B
        ADI     IS_SUSPENDED
        JC      LK_BAD_STATE
        STAX    B
        CPI     IS_SUSPENDED
        JNZ     LK_OK                   ; it is waiting
        MOV     L,C
        CALL    SCH_QUIT
        LDA     RUNNING
        SUB     L
        JNZ     LK_OK
        MVI     H,HIGH TASK_VALUE_LO
        MOV     M,A                     ; ok, for when it is resumed
        INR     H
        MOV     M,A
        JMP     LK_BLOCK

; TS$RESM
; In:       BC = task
; Out:      A = ok or state
TS$RESM:
        LOCK
        LDAX    B
        SUI     IS_SUSPENDED
        JC      LK_BAD_STATE
        STAX    B
        MOV     L,C
        CZ      SCH_JOIN
        JMP     LK_OK

        END
