; The Semaphore Manager. Like every call, these keep only SP, and are made with interrupts on.

        NAME    SEMAPHORES
$INCLUDE(calls.inc)
        PUBLIC  SF$RCIW, SF$RCAW, SF$RCRW, SF$RCNW, SF$SEND, SF$INIT, SF_CREATE
        EXTRN   LK_OK, LK_RETURN, WB_NEXT, WB_WORD, WT_END_FIRST, WT_WAIT

        ASSERT  SEMAPHORE_WAITERS EQ 0, 'the token serves as the head of the exchange chain'
        FOLLOWS SEMAPHORE_COUNT, SEMAPHORE_WAITERS, 1

        CSEG

; SF$RCIW, SF$RCNW
; In:       BC = semaphore, DE = units
; Out:      A = ok, unavailable, reset or range
SF$RCIW:
        MVI     A,FORM_IW
        JMP     SF_UNTIMED
SF$RCNW:
        XRA     A                       ; FORM_NW
SF_UNTIMED:
        PUSH    B
        MOV     B,D
        MOV     C,E
        JMP     SF_RECEIVE

; SF$RCAW, SF$RCRW
; In:       the semaphore on the stack, BC = units, DE = until or ticks
; Out:      A = ok, timeout, reset or range
SF$RCAW:
        MVI     A,FORM_AW + IS_SERVED
        JMP     SF_TIMED
SF$RCRW:
        MVI     A,FORM_RW + IS_SERVED
SF_TIMED:
        POP     H
        XTHL
        PUSH    H                       ; the semaphore, now above the return address
SF_RECEIVE:
        LHLD    RUNNING                 ; no lock yet: nobody else uses the value of a task that is not waiting
        MVI     H,HIGH TASK_VALUE_LO
        MOV     M,C
        INR     H
        MOV     M,B
        POP     B
        LOCK
        PUSH    D
        PUSH    PSW
        LDA     RUNNING
        CALL    SF_UNITS
        MOV     A,D
        ORA     E
        MVI     A,ST_RANGE
        JZ      LK_RETURN
        LDAX    B
        ORA     A
        JNZ     SF_WAIT                 ; no overtaking
        CALL    SF_TAKE
        JNC     LK_OK
SF_WAIT:
        LXI     H,SF_SERVE
        SHLD    SERVER
        POP     PSW
        POP     D
        JMP     WT_WAIT

; SF$SEND
; In:       BC = semaphore, DE = units
; Out:      A = ok, range or overflow
SF$SEND:
        MOV     A,D
        ORA     E
        MVI     A,ST_RANGE
        RZ
        LOCK
        LXI     H,SEMAPHORE_COUNT
        DAD     B
        MOV     A,M
        ADD     E
        MOV     E,A
        INX     H
        MOV     A,M
        ADC     D
        MOV     D,A
        MVI     A,ST_OVERFLOW
        JC      LK_RETURN
        CALL    SF_SET_COUNT
        CALL    SF_SERVE
        JMP     LK_OK

; SF$INIT
; In:       BC = semaphore, DE = count
; Out:      A = ok
SF$INIT:
        LOCK
        CALL    SF_SET_COUNT
SF_RELEASE:
        LDAX    B
        ORA     A
        JZ      LK_OK
        LXI     D,ST_RESET
        CALL    WT_END_FIRST
        JMP     SF_RELEASE

; SF_SERVE: grants the first waiter for as long as the count covers its request. Under the lock.
; In:       BC = semaphore
; Clobbers: A, DE, HL
SF_SERVE:
        LDAX    B
        ORA     A
        RZ
        CALL    SF_UNITS
        CALL    SF_TAKE
        RC
        LXI     D,ST_OK
        CALL    WT_END_FIRST
        JMP     SF_SERVE

; SF_UNITS
; In:       A = task
; Out:      DE = the units that it asks for
; Clobbers: HL
SF_UNITS:
        MOV     L,A
        MVI     H,HIGH TASK_VALUE_LO
        MOV     E,M
        INR     H
        MOV     D,M
        RET

; SF_TAKE: lowers the count, if it covers the request.
; In:       BC = semaphore, DE = units
; Out:      carry if it does not
; Clobbers: A, DE, HL
SF_TAKE:
        LXI     H,SEMAPHORE_COUNT
        DAD     B
        MOV     A,M
        SUB     E
        MOV     E,A
        INX     H
        MOV     A,M
        SBB     D
        RC
        MOV     D,A

; SF_SET_COUNT
; In:       BC = semaphore, DE = count
; Out:      no carry
; Clobbers: HL
SF_SET_COUNT:
        LXI     H,SEMAPHORE_COUNT
        DAD     B
        MOV     M,E
        INX     H
        MOV     M,D
        RET

; SF_CREATE: Wboot's record DW token, count.
SF_CREATE:
        CALL    WB_WORD
        XRA     A
        STAX    B
        MOV     E,M
        INX     H
        MOV     D,M
        INX     H
        PUSH    H
        CALL    SF_SET_COUNT
        POP     H
        JMP     WB_NEXT

        END
