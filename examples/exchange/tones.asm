; Output. Any task may put a tone into the ring of the IT exchange TONES, and the sender's IT routine takes them out.
; Only one task can be connected to an IT exchange, so the connection also serves as the lock on the tasks' cursor.

        NAME    LINE_TONES
$INCLUDE(termes.inc)
$INCLUDE(exchange.inc)
        PUBLIC  START_TONES, SEND_TONE, SENDER_READY, SENDER_PACE
        EXTRN   TONES

        DSEG

TONE_RING:      DS 2 * TONE_POSITIONS
TONE_PUT:       DB 0                    ; the connected task's cursor
TONE_GET:       DB 0                    ; the IT routine's

        CSEG

; START_TONES: sets the gate, which stays set whoever is connected.
; Clobbers: all
START_TONES:
        LXI     B,TONES
        CALL    IT$CNIW
        LXI     B,TONES
        CALL    IT$ENAB
        LXI     B,TONES
        JMP     IT$DCON

; SEND_TONE: queues a tone, waiting for room if need be. Reentrant.
; In:       B = the line, C = the tone
; Clobbers: all
SEND_TONE:
        PUSH    B
        LXI     B,TONES
        CALL    IT$CNIW
        LXI     B,TONES
        CALL    IT$TSIW
        STEP    TONE_PUT, TONE_RING, TONE_POSITIONS
        POP     B
        MOV     M,B
        INX     H
        MOV     M,C
        LXI     B,TONES
        CALL    IT$ACKN
        LXI     B,TONES
        JMP     IT$DCON

; SENDER_READY: the IT routine. The ring is never empty here, as the signal that empties it turns the sender off.
SENDER_READY:
        STEP    TONE_GET, TONE_RING, TONE_POSITIONS
        MOV     A,M
        OUT     SENDER_LINE
        INX     H
        MOV     A,M
        OUT     SENDER_TONE
        LXI     B,TONES
        JMP     IT$SIGN

; SENDER_PACE: the disable and the enable routine.
; In:       C = the new level
SENDER_PACE:
        MOV     A,C
        OUT     SENDER_LEVEL
        RET

        END
