; What the resident monitor does on request. Each handler runs in the IT routine, so what it reads is of one instant.
;
; An IT routine may not call TS$SUSP or TS$RESM. It leaves those as an order to the monitor's task, which otherwise
; waits, and so takes no turn from the others.

        NAME    MONITOR
$INCLUDE(layout.inc)
        PUBLIC  MON_COMMANDS, MON_SERVE, MON_STAMP
        EXTRN   MON_REQUEST, MON_BEGIN, MON_PUT, MON_COPY, MON_END, MON_TASK, MON_ORDERS
        EXTRN   IT$ACKN, IT$CNIW, IT$SIGN, IT$TSIW, TS$RESM, TS$SUSP

READ_SIZE       EQU 12                  ; a longer reply could lose a tick of 1 ms
STAMP_SIZE      EQU 4
ORDER_OPEN      EQU 0FFH

ACCEPTED        EQU 0
REFUSED         EQU 1

        DSEG
ORDER_CALL: DS  2
ORDER_TASK: DS  2
OUTCOME: DB     0                       ; the status of the last order, or ORDER_OPEN

        CSEG

MON_STAMP: DB   0, 0, 0, 0              ; `build` puts a hash of the symbol file here

; From FIRST_COMMAND on: how many bytes follow the command, and its handler.
SERVES  MACRO   BYTES, HANDLER
        DB      BYTES
        DW      HANDLER
        ENDM
MON_COMMANDS:
        SERVES  0, STATUS
        SERVES  2, READ
        SERVES  1, TASK
        SERVES  1, REGISTERS
        SERVES  3 + 2, WRITE_BYTE
        SERVES  4 + 2, WRITE_WORD
        SERVES  2 + 2, SUSPEND
        SERVES  2 + 2, RESUME

STATUS:
        CALL    MON_BEGIN
        CALL    SEND_CLOCK
        LXI     H,MON_STAMP
        MVI     C,STAMP_SIZE
        CALL    MON_COPY
        LDA     OUTCOME
SEND_LAST:
        MOV     B,A
        CALL    MON_PUT
        JMP     MON_END

READ:
        CALL    MON_BEGIN
        LHLD    MON_REQUEST + 1
        MVI     C,READ_SIZE
SEND_REST:
        CALL    MON_COPY
        JMP     MON_END

TASK:
        CALL    MON_BEGIN
        CALL    SEND_CLOCK
        LDA     RUNNING
        MOV     B,A
        CALL    MON_PUT
        LHLD    MON_REQUEST + 1
        IRP     FIELD, <STATE, PRIORITY, NEXT, OBJECT_LO, OBJECT_HI, VALUE_LO, VALUE_HI, DEADLINE_LO, DEADLINE_HI>
        MVI     H,HIGH TASK_&FIELD
        MOV     B,M
        CALL    MON_PUT
        ENDM
        JMP     MON_END

; The running task's frame is the one that this interrupt has made, and vectors.asm has kept its address.
REGISTERS:
        CALL    MON_BEGIN
        LHLD    MON_REQUEST + 1
        LDA     RUNNING
        CMP     L
        MVI     H,HIGH TASK_SP_LO
        MOV     A,M
        MVI     H,HIGH TASK_SP_HI
        MOV     H,M
        MOV     L,A
        JNZ     REGISTERS_AT
        LHLD    SYSTEM_STACK_TOP - 2
        DCR     H
REGISTERS_AT:
        MOV     B,L
        CALL    MON_PUT
        MOV     B,H
        CALL    MON_PUT
        MVI     C,FRAME_SIZE
        JMP     SEND_REST

; RAM is the upper half of memory.
WRITE_BYTE:
        LHLD    MON_REQUEST + 1
        MOV     A,H
        ORA     A
        JP      REFUSE
WRITE_LOW:
        LDA     MON_REQUEST + 3
        MOV     M,A
ACCEPT:
        CALL    MON_BEGIN
        MVI     A,ACCEPTED
        JMP     SEND_LAST

WRITE_WORD:
        LHLD    MON_REQUEST + 1
        MOV     A,H
        INX     H
        ANA     H
        JP      REFUSE
        LDA     MON_REQUEST + 4
        MOV     M,A
        DCX     H
        JMP     WRITE_LOW

REFUSE:
        CALL    MON_BEGIN
        MVI     A,REFUSED
        JMP     SEND_LAST

SUSPEND:
        LXI     D,TS$SUSP
        JMP     ORDER
RESUME:
        LXI     D,TS$RESM
ORDER:
        LHLD    MON_REQUEST + 1
        MOV     A,L
        DCR     A
        CPI     LOW (MON_TASK - 1)
        JNC     REFUSE                  ; no task, or the monitor's own
        LDA     OUTCOME
        CPI     ORDER_OPEN
        JZ      REFUSE
        MVI     H,HIGH TASK_STATE
        SHLD    ORDER_TASK
        XCHG
        SHLD    ORDER_CALL
        MVI     A,ORDER_OPEN
        STA     OUTCOME
        LXI     B,MON_ORDERS
        CALL    IT$SIGN
        JMP     ACCEPT

; SEND_CLOCK
; Clobbers: A, BC, HL
SEND_CLOCK:
        LXI     H,CLOCK
        MVI     C,2
        JMP     MON_COPY

; MON_SERVE: the monitor's task.
MON_SERVE:
        LXI     B,MON_ORDERS
        CALL    IT$CNIW
SERVE_NEXT:
        LXI     B,MON_ORDERS
        CALL    IT$TSIW
        LXI     B,MON_ORDERS
        CALL    IT$ACKN
        LHLD    ORDER_TASK
        MOV     B,H
        MOV     C,L
        LHLD    ORDER_CALL
        CALL    TO_HL
        DI                              ; this also hands the order's fields back to the IT routine
        STA     OUTCOME
        EI
        JMP     SERVE_NEXT
TO_HL:
        PCHL

        END
