; NICE's sending half, which runs in the caller's task. NI_TURN guards all of its variables.
;
; A number is not left behind until a frame with it has been answered. After a send that got no answer, and at boot,
; the link is unsettled: a probe uses the number up, so that no answer to an old message can pass for a new one's.

        NAME    NICE_SEND
$INCLUDE(frame.inc)
        PUBLIC  NI$SEND
        EXTRN   NI_TURN, NI_ANSWERS, NI_SPARES, NI_PATIENCE, NI_TRANSMIT, NI_COPY

MOST_TRIES      EQU 5
MOST_STRAYS     EQU 8                   ; each starts the wait anew, so there must be an end to them

        DSEG

NI_LINKS:                               ; for each station: 1 if settled, and the number of the next frame
        REPT    NI_STATIONS
        DB      0, 0
        ENDM
NI_OUTGOING:    DB 0, 0, 0, 0, 0, 0, 0  ; FRAME_EXPECTED stays 0
                DS NI_MAX_LENGTH
NI_TRIES_LEFT:  DS 1
NI_STRAYS_LEFT: DS 1

        CSEG

; NI$SEND: sends a copy of a segment's text to a mailbox of a station, and waits for the verdict.
; In:       pushed = station, C = mailbox number, DE = segment, which stays the caller's
; Out:      A = status
NI$SEND:
        POP     H
        XTHL
        MOV     H,C
        PUSH    H
        PUSH    D
        LXI     B,NI_TURN
        LXI     D,1
        CALL    SF$RCIW
        POP     D
        POP     B
        CALL    NI_SERVE
        PUSH    PSW
        LXI     B,NI_TURN
        LXI     D,1
        CALL    SF$SEND
        POP     PSW
        RET

; NI_SERVE: NI$SEND, for the task that has the turn.
; In:       C = station, B = mailbox number, DE = segment
; Out:      A = status
NI_SERVE:
        MOV     A,C
        CPI     NI_STATIONS
        JNC     NI_REFUSE
        STA     NI_OUTGOING + FRAME_TO
        LXI     H,NI_LENGTH
        DAD     D
        MOV     A,M
        CPI     NI_MAX_LENGTH + 1
        JNC     NI_REFUSE
        MOV     C,A
        PUSH    H
        PUSH    B
        CALL    NI_SETTLE
        POP     B
        POP     H
        MVI     A,NI_UNREACHABLE
        RC
        MOV     A,B
        STA     NI_OUTGOING + FRAME_CODE
        LXI     D,NI_OUTGOING + FRAME_LENGTH
        MOV     B,C
        INR     B
        CALL    NI_COPY
        MVI     A,KIND_MESSAGE
        CALL    NI_ASK
        RNC
        MVI     A,NI_UNANSWERED
        RET
NI_REFUSE:
        MVI     A,NI_OUT_OF_RANGE
        RET

; NI_SETTLE: probes the station, unless the link is settled.
; Out:      CY if no answer came
NI_SETTLE:
        CALL    NI_LINK
        MOV     A,M
        ORA     A
        RNZ
        STA     NI_OUTGOING + FRAME_CODE
        STA     NI_OUTGOING + FRAME_LENGTH
        MVI     A,KIND_PROBE            ; and on into NI_ASK

; NI_ASK: sends NI_OUTGOING with the link's number until it is answered.
; In:       A = its kind
; Out:      CY if no answer came, else A = the verdict
NI_ASK:
        STA     NI_OUTGOING + FRAME_KIND
        CALL    NI_LINK
        MVI     M,0                     ; unsettled, until the answer comes
        INX     H
        MOV     A,M
        STA     NI_OUTGOING + FRAME_NUMBER
        MVI     A,MOST_TRIES
        STA     NI_TRIES_LEFT
        MVI     A,MOST_STRAYS
        STA     NI_STRAYS_LEFT
NI_TRY:
        LXI     H,NI_OUTGOING
        CALL    NI_TRANSMIT
NI_AWAIT:
        LXI     B,NI_ANSWERS
        LXI     D,NI_PATIENCE
        CALL    MB$RCRW
        MOV     A,H
        ORA     L
        JZ      NI_SILENCE
        CALL    NI_UNPACK
        LDA     NI_OUTGOING + FRAME_TO
        CMP     B
        JNZ     NI_STRAY
        LDA     NI_OUTGOING + FRAME_NUMBER
        CMP     C
        JNZ     NI_STRAY
        CALL    NI_LINK
        MVI     M,1
        INX     H
        MOV     M,D
        MOV     A,E
        ORA     A                       ; clears CY
        RET
NI_STRAY:
        LXI     H,NI_STRAYS_LEFT
        DCR     M
        JNZ     NI_AWAIT
        STC
        RET
NI_SILENCE:
        LXI     H,NI_TRIES_LEFT
        DCR     M
        JNZ     NI_TRY
        STC
        RET

; NI_UNPACK: reads an answer, and gives its segment back to the receiver.
; In:       HL = the segment
; Out:      B = the station that answers, C = the number answered, D = the number expected, E = the verdict
NI_UNPACK:
        ASSERT  FRAME_NUMBER EQ FRAME_FROM + 2 AND FRAME_EXPECTED EQ FRAME_NUMBER + 1
        ASSERT  FRAME_CODE EQ FRAME_EXPECTED + 1
        XCHG
        LXI     H,SEGMENT_PAYLOAD + FRAME_FROM
        DAD     D
        MOV     B,M
        INX     H
        INX     H
        MOV     C,M
        PUSH    B
        INX     H
        MOV     B,M
        INX     H
        MOV     C,M
        PUSH    B
        LXI     B,NI_SPARES
        CALL    MB$SEND
        POP     D
        POP     B
        RET

; NI_LINK
; Out:      HL = the link to the station that NI_OUTGOING is for
; Keeps:    DE
NI_LINK:
        LDA     NI_OUTGOING + FRAME_TO
        ADD     A
        MOV     C,A
        MVI     B,0
        LXI     H,NI_LINKS
        DAD     B
        RET

        END
