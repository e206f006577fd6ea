; NICE's lowest layer: whole frames to and from the SERBUS controller, through two IT exchanges.
; The buffers that the exchanges account for are the controller's own, so the IT routine copies nothing.

        NAME    NICE_DRIVER
$INCLUDE(frame.inc)
        PUBLIC  NI$STATION, NI$INTERRUPT, NI_MASK, NI_OPEN, NI_RECEIVE, NI_TRANSMIT, NI_COPY
        EXTRN   NI_INPUT, NI_OUTPUT

BUS_DATA        EQU 30H
BUS_EVENTS      EQU 31H                 ; read: bit 0 = one more frame has arrived, bit 1 = ours has left
BUS_COMMAND     EQU 31H
BUS_LENGTH      EQU 32H                 ; read: of the oldest frame in the ring
BUS_ANNOUNCE    EQU 32H                 ; written: 0 = arrivals do not interrupt
BUS_STATION     EQU 33H
COMMAND_SEND    EQU 1
COMMAND_RELEASE EQU 2

CRC_START       EQU 0FFFFH

        CSEG

; NI$STATION
; Out:      A = this board's number on the bus
NI$STATION:
        IN      BUS_STATION
        RET

; NI$INTERRUPT: the IT routine of both exchanges. It does nothing if the controller has nothing to tell.
NI$INTERRUPT:
        IN      BUS_EVENTS
        RRC
        PUSH    PSW
        LXI     B,NI_INPUT
        CC      IT$SIGN
        POP     PSW
        RRC
        LXI     B,NI_OUTPUT
        CC      IT$SIGN
        RET

; NI_MASK: the disable and enable routine of NI_INPUT. A frame may take a place in the ring as soon as it is released;
; this holds its signal back until IT$ACKN has freed the position too.
; In:       C = the level of the line
NI_MASK:
        MOV     A,C
        OUT     BUS_ANNOUNCE
        RET

; NI_OPEN: makes the caller the task that frames arrive for.
NI_OPEN:
        LXI     B,NI_INPUT
        CALL    IT$CNIW
        LXI     B,NI_INPUT
        JMP     IT$ENAB

; NI_RECEIVE: waits for a frame that is whole.
; In:       HL = room for the longest frame
; Keeps:    HL
NI_RECEIVE:
        PUSH    H
        LXI     B,NI_INPUT
        CALL    IT$TSIW
        POP     H
        PUSH    H
        CALL    NI_READ
        PUSH    PSW
        MVI     A,COMMAND_RELEASE
        OUT     BUS_COMMAND
        LXI     B,NI_INPUT
        CALL    IT$ACKN
        POP     PSW
        POP     H
        JNZ     NI_RECEIVE
        RET

; NI_READ: copies the oldest frame out of the ring.
; In:       HL = room for the longest frame
; Out:      Z if its size and its CRC are right
NI_READ:
        IN      BUS_LENGTH
        MOV     B,A
        SUI     FRAME_TEXT + CRC_SIZE   ; a frame that is too short wraps, and is too long
        CPI     NI_MAX_LENGTH + 1
        JNC     NI_MISFIT
        PUSH    H
        PUSH    PSW
        LXI     D,CRC_START
NI_READ_NEXT:
        IN      BUS_DATA
        MOV     M,A
        INX     H
        CALL    NI_CRC
        DCR     B
        JNZ     NI_READ_NEXT
        POP     PSW
        POP     H
        LXI     B,FRAME_LENGTH
        DAD     B
        SUB     M
        ORA     D                       ; over a frame and its own CRC, the CRC is 0
        ORA     E
        RET
NI_MISFIT:
        ORI     1
        RET

; NI_TRANSMIT: hands a frame to the controller, once the one before has left. Tasks take turns by connecting.
; In:       HL = the frame, but for FRAME_FROM and the CRC
NI_TRANSMIT:
        PUSH    H
        LXI     B,NI_OUTPUT
        CALL    IT$CNIW
        LXI     B,NI_OUTPUT
        CALL    IT$TSIW
        POP     H
        CALL    NI_WRITE
        LXI     B,NI_OUTPUT
        CALL    IT$ACKN                 ; first, so that the signal finds a free position
        MVI     A,COMMAND_SEND
        OUT     BUS_COMMAND
        LXI     B,NI_OUTPUT
        JMP     IT$DCON

; NI_WRITE: fills the controller's buffer.
; In:       HL = the frame, but for FRAME_FROM and the CRC
NI_WRITE:
        XCHG
        LXI     H,FRAME_FROM
        DAD     D
        CALL    NI$STATION
        MOV     M,A
        LXI     H,FRAME_LENGTH
        DAD     D
        MOV     A,M
        ADI     FRAME_TEXT
        MOV     B,A
        XCHG
        LXI     D,CRC_START
NI_WRITE_NEXT:
        MOV     A,M
        INX     H
        OUT     BUS_DATA
        CALL    NI_CRC
        DCR     B
        JNZ     NI_WRITE_NEXT
        MOV     A,D
        OUT     BUS_DATA
        MOV     A,E
        OUT     BUS_DATA
        RET

; NI_CRC: adds a byte to a CRC of x^16 + x^12 + x^5 + 1, with no table.
; In:       A = the byte, DE = the CRC so far
; Out:      DE
; Keeps:    B, HL
NI_CRC:
        XRA     D
        MOV     C,A
        RRC
        RRC
        RRC
        RRC
        ANI     0FH
        XRA     C
        MOV     C,A                     ; q, the next eight bits of the quotient
        RRC
        RRC
        RRC
        MOV     D,A                     ; q SHL 5, with its bytes folded into one
        ANI     1FH
        XRA     E
        MOV     E,A
        MOV     A,D
        RRC
        ANI     0F0H                    ; the high byte of q SHL 12
        XRA     E
        MOV     E,A
        MOV     A,D
        ANI     0E0H
        XRA     C
        MOV     D,E
        MOV     E,A
        RET

; NI_COPY
; In:       HL = from, DE = to, B = how many bytes, at least 1
NI_COPY:
        MOV     A,M
        STAX    D
        INX     H
        INX     D
        DCR     B
        JNZ     NI_COPY
        RET

        END
