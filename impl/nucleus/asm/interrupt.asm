; The Interrupt Manager: the calls that tasks make. IT$SIGN is in signal.asm, which explains the fields.
;
; Whatever IT$SIGN touches is changed in short sections with interrupts off. The rest of an exchange changes only by
; the calls of its connected task, which can therefore read it before taking the lock. The disable and enable routines
; are called under the lock, which puts them on the system stack.
;
; Like every call, these keep only SP, and are made with interrupts on.

        NAME    INTERRUPTS
$INCLUDE(exchange.inc)
        PUBLIC  IT$CNIW, IT$CNAW, IT$CNRW, IT$CNNW, IT$DCON, IT$DISA, IT$ENAB
        PUBLIC  IT$TSIW, IT$TSNW, IT$ACKN
        EXTRN   IT_IGNORE, IT_JUMP, LK_BAD_STATE, LK_OK, WT_GRANT, WT_WAIT

        CSEG

; IT$CNIW, IT$CNAW, IT$CNRW, IT$CNNW
; In:       BC = exchange; DE = until or ticks, for the forms with a limit
; Out:      A = ok, timeout, unavailable or state
IT$CNIW:
        MVI     A,FORM_IW
        JMP     IT_CONNECT
IT$CNAW:
        MVI     A,FORM_AW
        JMP     IT_CONNECT
IT$CNRW:
        MVI     A,FORM_RW
        JMP     IT_CONNECT
IT$CNNW:
        XRA     A                       ; FORM_NW
IT_CONNECT:
        LOCK
        PUSH    PSW
        CALL    IT_IS_OWNER
        JZ      LK_BAD_STATE
        MOV     B,A
        MOV     A,M
        ORA     A
        JNZ     IT_TAKEN
        MOV     M,B
        JMP     LK_OK
IT_TAKEN:
        INX     H
        MOV     B,H
        MOV     C,L
        POP     PSW
        JMP     WT_WAIT

; IT$DCON
; In:       BC = exchange
; Out:      A = ok, state or denied
IT$DCON:
        CALL    IT_IS_OWNER
        JNZ     IT_DENIED
        CALL    IT_HOLDS_NONE
        MVI     A,ST_STATE
        RNZ
        LOCK
        LXI     H,EXCHANGE_WAITERS
        DAD     B
        MOV     A,M
        DCX     H
        MOV     M,A
        MOV     L,A
        ORA     A
        CNZ     WT_GRANT
        JMP     LK_OK

; IT$TSNW: needs neither the lock nor DI, as a signal can only add to a FILLED that was seen above 0.
; In:       BC = exchange
; Out:      A = ok, unavailable or denied
IT$TSNW:
        CALL    IT_IS_OWNER
        JNZ     IT_DENIED
        DCX     H
        XRA     A
        CMP     M
        JZ      IT_UNAVAILABLE
        DCR     M
        RET
IT_UNAVAILABLE:
        MVI     A,ST_UNAVAILABLE
        RET

; IT$TSIW
; In:       BC = exchange
; Out:      A = ok or denied
IT$TSIW:
        CALL    IT_IS_OWNER
        JNZ     IT_DENIED
        LOCK
        LXI     H,EXCHANGE_FILLED
        DAD     B
        DI
        MOV     A,M
        DCR     M
        EI
        ORA     A
        JNZ     LK_OK
        MVI     A,IS_WAITING
        JMP     WT_WAIT

; IT$ACKN
; In:       BC = exchange
; Out:      A = ok, state or denied
IT$ACKN:
        CALL    IT_IS_OWNER
        JNZ     IT_DENIED
        CALL    IT_HOLDS_NONE
        MVI     A,ST_STATE
        RZ
        MOV     A,M                     ; EMPTY
        INX     H
        MOV     E,M                     ; LOW
        INX     H
        MOV     D,M                     ; OPEN
        LOCK
        MOV     H,B
        MOV     L,C
        DI
        INR     M
        SUB     M                       ; the counter
        CMP     E
        JNC     IT_DONE
        INX     H
        MOV     A,M
        CMP     D
        JZ      IT_DONE
        MOV     M,D
        LXI     H,EXCHANGE_GATE
        DAD     B
        MOV     A,M
        ORA     A
        JZ      IT_DONE
        JMP     IT_RAISE_FULLY

; IT$DISA
; In:       BC = exchange
; Out:      A = ok or denied
IT$DISA:
        CALL    IT_IS_OWNER
        JNZ     IT_DENIED
        LOCK
        LXI     H,EXCHANGE_GATE
        DAD     B
        MOV     A,M
        ORA     A
        JZ      LK_OK
        DCR     M
        LXI     D,IT_IGNORE
        CALL    IT_REROUTE
        JZ      IT_DONE
        XRA     A
        LXI     H,EXCHANGE_DISABLE
        JMP     IT_SET_LINE

; IT$ENAB
; In:       BC = exchange
; Out:      A = ok or denied
IT$ENAB:
        CALL    IT_IS_OWNER
        JNZ     IT_DENIED
        LOCK
        LXI     H,EXCHANGE_GATE
        DAD     B
        MOV     A,M
        ORA     A
        JNZ     LK_OK
        INR     M
        LXI     H,EXCHANGE_DISABLE
        DAD     B
        MOV     E,M
        INX     H
        MOV     D,M
        CALL    IT_REROUTE
        JZ      IT_DONE
        LXI     H,EXCHANGE_OPEN
        DAD     B
        CMP     M
        JNZ     IT_RAISE
IT_RAISE_FULLY:
        MVI     A,LINE_ON
IT_RAISE:
        LXI     H,EXCHANGE_ENABLE
IT_SET_LINE:                            ; A = level, HL = the offset of the routine
        DAD     B
        MOV     C,A
        MOV     A,M
        INX     H
        MOV     H,M
        MOV     L,A
        CALL    IT_JUMP
IT_DONE:
        EI
        JMP     LK_OK

IT_DENIED:
        MVI     A,ST_DENIED
        RET

; IT_REROUTE: turns interrupts off, and names the routine that is to hear when the flow falls.
; In:       BC = exchange, DE = routine
; Out:      A = ALARM; Z if the flow is stopped, so that the gate makes no difference to the line
; Clobbers: HL
IT_REROUTE:
        LXI     H,EXCHANGE_ON_FALL + 1
        DAD     B
        DI
        MOV     M,D
        DCX     H
        MOV     M,E
        DCX     H
        MOV     A,M
        ORA     A
        RET

; IT_IS_OWNER
; In:       BC = exchange
; Out:      Z if the caller is the connected task; A = the caller, HL = the exchange's OWNER
IT_IS_OWNER:
        LXI     H,EXCHANGE_OWNER
        DAD     B
        LDA     RUNNING
        CMP     M
        RET

; IT_HOLDS_NONE: for the connected task. A signal changes both ROOM and FILLED, but not their sum.
; In:       BC = exchange, HL = its OWNER
; Out:      Z if no position is held; HL = the exchange's EMPTY
; Clobbers: A
IT_HOLDS_NONE:
        DCX     H
        DI
        LDAX    B
        ADD     M
        EI
        LXI     H,EXCHANGE_EMPTY
        DAD     B
        CMP     M
        RET

        END
