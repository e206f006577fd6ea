; Wboot: creates the objects in RAM from their description in EPROM, starts the timer and dispatches. It assumes
; nothing about RAM, and interrupts are off from reset.
;
; The description is WB_CONFIG (see layout.inc), which ends in a list of records. A record is the address of the routine
; that creates the object, then its fields. Such a routine gets HL = the fields and ends in WB_NEXT. So Wboot names no
; manager, and one that a system does not use is not linked. The last record is WB_START.

        NAME    WBOOT
$INCLUDE(calls.inc)
        PUBLIC  WB_BOOT, WB_NEXT, WB_WORD, WB_TASK, WB_START, WB_RETURNED
        EXTRN   SCH_DISPATCH, SCH_JOIN, SCH_TABLE, WB_CONFIG

TIMER_COUNTER       EQU 10H
TIMER_CONTROL       EQU 13H
TIMER_AS_RATE       EQU 34H             ; counter 0, low byte then high, mode 2

        ASSERT  (LOW READY_HEADS) EQ 0, 'WB_CLEAR counts down to the start of a page'

        CSEG

WB_BOOT:
        LXI     SP,SYSTEM_STACK_TOP
        LHLD    WB_CONFIG + CONFIG_CLOCK
        SHLD    CLOCK
        LXI     H,SCH_TABLE
        SHLD    CURSOR
        LXI     H,TASK_SP_LO
        SHLD    RUNNING
        LXI     H,0
        SHLD    PENDING
        SHLD    TICKS_OWED
        XRA     A
        STA     READY_COUNT
        STA     WAKE_TAIL
        LDA     WB_CONFIG + CONFIG_TIME_MASK
        INR     A
        MVI     H,HIGH TIME_HEADS
        CALL    WB_CLEAR
        LDA     WB_CONFIG + CONFIG_CLASSES
        MVI     H,HIGH READY_HEADS
        CALL    WB_CLEAR
        MOV     L,A
        MOV     M,A                     ; ends the dispatcher's search
        STA     TASK_PRIORITY           ; task 0, the idle CPU: a tick that turns its ring only writes that entry again
        STA     TASK_NEXT
        LXI     H,WB_CONFIG + CONFIG_RECORDS

; WB_NEXT: runs a record.
; In:       HL = the record
WB_NEXT:
        CALL    WB_WORD
        PUSH    B
        RET

; WB_WORD: reads a word of a record.
; In:       HL = its address
; Out:      BC = the word, HL = the address after it
WB_WORD:
        MOV     C,M
        INX     H
        MOV     B,M
        INX     H
        RET

; WB_CLEAR: empties the first chains of a page of heads.
; In:       H = the page, A = how many
; Clobbers: L
WB_CLEAR:
        MOV     L,A
WB_CLEAR_HEAD:
        DCR     L
        MVI     M,0
        JNZ     WB_CLEAR_HEAD
        RET

; WB_TASK: the record DB number, priority, maxPriority; DW top of its stack; DB count; DW parameters; DW entry.
; Builds a frame from which the task starts as a procedure called by PL/M's convention.
WB_TASK:
        MOV     A,M
        STA     RUNNING                 ; keeps the number while all registers are in use
        MOV     E,A
        INX     H
        MVI     D,HIGH TASK_PRIORITY
        MOV     A,M
        STAX    D
        INX     H
        MVI     D,HIGH TASK_MAX_PRIORITY
        MOV     A,M
        STAX    D
        INX     H
        MVI     D,HIGH TASK_STATE
        XRA     A
        STAX    D
        MOV     E,M
        INX     H
        MOV     D,M
        INX     H
        XCHG
        SPHL
        XCHG
        MOV     A,M
        INX     H
        ORA     A
        JZ      WB_FRAME
WB_PARAMETER:
        CALL    WB_WORD
        DCR     A
        JZ      WB_FRAME                ; the only one
        CPI     1
        JZ      WB_LAST_PARAMETER
        PUSH    B
        JMP     WB_PARAMETER
WB_LAST_PARAMETER:
        MOV     E,M
        INX     H
        MOV     D,M
        INX     H
WB_FRAME:
        PUSH    H
        LXI     H,WB_RETURNED
        XTHL
        PUSH    H
        MOV     A,M
        INX     H
        MOV     H,M
        MOV     L,A
        XTHL                            ; the entry
        PUSH    PSW
        PUSH    H
        PUSH    D
        PUSH    B
        XCHG
        LXI     H,0
        DAD     SP
        LXI     SP,SYSTEM_STACK_TOP
        PUSH    D
        XCHG
        LHLD    RUNNING
        MOV     M,E
        INR     H
        MOV     M,D
        CALL    SCH_JOIN
        POP     H
        INX     H
        INX     H
        JMP     WB_NEXT

; WB_START: the last record, with no fields.
WB_START:
        MVI     A,TIMER_AS_RATE
        OUT     TIMER_CONTROL
        LDA     WB_CONFIG + CONFIG_PERIOD
        OUT     TIMER_COUNTER
        LDA     WB_CONFIG + CONFIG_PERIOD + 1
        OUT     TIMER_COUNTER
        LDA     WB_CONFIG + CONFIG_SIM
        SIM
        EI                              ; a search of many classes can outlast a short tick
        JMP     SCH_DISPATCH

; WB_RETURNED: where a task lands if it returns from its entry. It stays ready, and the others go on.
WB_RETURNED:
        JMP     WB_RETURNED

        END
