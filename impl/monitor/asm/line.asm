; The resident monitor's end of the service line: takes requests in, a byte per interrupt, and sends replies.
;
; It is an IT routine and no task, so an answer needs no dispatch, and no busy task can hold it up. It never waits for
; the host: a command byte starts afresh, whatever came before it.

        NAME    MONLINE
$INCLUDE(layout.inc)
$INCLUDE(line.inc)
        PUBLIC  MON_CREATE, MON_INTERRUPT, MON_REQUEST, MON_BEGIN, MON_PUT, MON_COPY, MON_END
        EXTRN   MON_COMMANDS, MON_PASS_ON, SCH_IDLE_HALT, WB_NEXT

        DSEG
MON_REQUEST: DS 7                       ; the command, then its arguments and check bytes
NEXT:   DS      2                       ; where the next of them goes
HANDLER: DS     2
SUMS:   DS      2                       ; of the request's bytes, and of those sums
DUE:    DB      0                       ; bytes still to come; 0 between requests
OFFSET: DB      0                       ; ESCAPE after one, else 0
AT_REST: DS     1                       ; for the reply: 1 unless the nucleus was interrupted in the middle of its work

        CSEG

; MON_CREATE: Wboot's record, whose one field is the jump at MON_PASS_ON.
MON_CREATE:
        INX     H
        INX     H
        INX     H
        JMP     WB_NEXT

; MON_INTERRUPT: the IT routine of RST 5.5.
MON_INTERRUPT:
        IN      SERIAL_CONTROL
        ANI     SERIAL_DSR + SERIAL_RXRDY
        JZ      MON_PASS_ON
        JM      SET_UP
        IN      SERIAL_DATA
        CPI     ESCAPE
        JC      ARGUMENT
        JNZ     COMMAND
        STA     OFFSET
        RET

; The host raises DSR when the 8251 is not set up. The monitor does not do this at boot, because a program that then
; wrote its own mode would reset the chip with it.
SET_UP:
        MVI     A,SERIAL_ENABLE
        REPT    3                       ; whatever the chip expected, it now expects a command
        OUT     SERIAL_CONTROL
        ENDM
        MVI     A,SERIAL_RESET
        OUT     SERIAL_CONTROL
        MVI     A,SERIAL_8N1
        OUT     SERIAL_CONTROL
        MVI     A,SERIAL_ENABLE
        OUT     SERIAL_CONTROL
        RET

COMMAND:
        LXI     H,0
        SHLD    DUE                     ; and OFFSET
        CPI     LAST_COMMAND + 1
        RNC
        STA     MON_REQUEST
        SHLD    MON_REQUEST + 1
        STA     SUMS
        STA     SUMS + 1
        SUI     FIRST_COMMAND
        MOV     L,A
        MOV     E,A
        MOV     D,H
        DAD     H
        DAD     D
        LXI     D,MON_COMMANDS
        DAD     D
        MOV     A,M
        STA     DUE
        INX     H
        MOV     E,M
        INX     H
        MOV     D,M
        XCHG
        SHLD    HANDLER
        LXI     H,MON_REQUEST + 1
        SHLD    NEXT
        ORA     A
        RNZ
        JMP     COMPLETE

ARGUMENT:
        LXI     H,OFFSET
        ADD     M
        MOV     B,A
        XRA     A
        MOV     M,A
        DCX     H
        ORA     M
        RZ                              ; noise
        DCR     A
        MOV     M,A
        MOV     C,A
        LHLD    NEXT
        MOV     M,B
        INX     H
        SHLD    NEXT
        LHLD    SUMS
        MOV     A,L
        ADD     B
        MOV     L,A
        ADD     H
        MOV     H,A
        SHLD    SUMS
        MOV     A,C
        ORA     A
        RNZ
        LDA     MON_REQUEST
        CPI     FIRST_CHANGE
        JC      COMPLETE
        MOV     A,H
        ORA     L
        RNZ                             ; damaged

; The nucleus is at rest if a task or the idle loop was interrupted. See vectors.asm for what is on the stack.
COMPLETE:
        MVI     B,1
        LXI     H,4
        DAD     SP
        JC      HANDLE                  ; only a task's SP, and our return address
        LXI     H,2 + FRAME_PC
        DAD     SP
        MOV     A,M
        INX     H
        SUI     LOW (SCH_IDLE_HALT + 1)
        MOV     C,A
        MOV     A,M
        SUI     HIGH (SCH_IDLE_HALT + 1)
        ORA     C
        JZ      HANDLE
        DCR     B
HANDLE:
        MOV     A,B
        STA     AT_REST
        LHLD    HANDLER
        PCHL

; MON_BEGIN: sends the head of a reply.
; Out:      DE = the sums, which the routines below keep up
; Clobbers: A, BC, HL
MON_BEGIN:
        MVI     A,SERIAL_ENABLE         ; the program may have turned the transmitter off
        OUT     SERIAL_CONTROL
        LXI     D,0
        MVI     B,REPLY_MARK
        CALL    MON_PUT
        LDA     AT_REST
        MOV     B,A
        CALL    MON_PUT
        LXI     H,MON_REQUEST
        MVI     C,3

; MON_COPY: sends bytes from memory.
; In:       HL = their address, C = how many
; Clobbers: A, BC, HL
MON_COPY:
        MOV     B,M
        CALL    MON_PUT
        INX     H
        DCR     C
        JNZ     MON_COPY
        RET

; MON_END: sends the two bytes that bring both sums to 0.
; Clobbers: A, BC, DE
MON_END:
        MOV     C,D
        XRA     A
        SUB     E
        SUB     D
        MOV     B,A
        CALL    MON_PUT
        MOV     B,C

; MON_PUT: sends a byte.
; In:       B = the byte
; Clobbers: A
MON_PUT:
        IN      SERIAL_CONTROL
        RRC
        JNC     MON_PUT
        MOV     A,B
        OUT     SERIAL_DATA
        ADD     E
        MOV     E,A
        ADD     D
        MOV     D,A
        RET

        END
