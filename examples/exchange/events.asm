; Input. The scanner's IT routine puts line events into the ring of the IT exchange EVENTS, and the distributor takes
; each to the mailbox of its line. The nucleus keeps the ring's account, and has the scanner slowed when it fills.

        NAME    LINE_EVENTS
$INCLUDE(termes.inc)
$INCLUDE(exchange.inc)
        PUBLIC  SCANNER_READY, SCANNER_PACE, DISTRIBUTE, EVENTS_DROPPED
        EXTRN   EVENTS, FREE_NOTICES, INBOXES, START_TONES

        DSEG

EVENT_RING:     DS 2 * EVENT_POSITIONS
EVENT_PUT:      DB 0                    ; the IT routine's cursor
EVENT_GET:      DB 0                    ; the distributor's
EVENTS_DROPPED: DW 0                    ; stays 0 while the scanner obeys SCANNER_PACE

        CSEG

; SCANNER_READY: the IT routine. It signals first, to learn whether a position is free: no task can look at that
; position before the routine has returned.
SCANNER_READY:
        LXI     B,EVENTS
        CALL    IT$SIGN
        CPI     STATUS_OVERFLOW
        JZ      SCANNER_DROP
        STEP    EVENT_PUT, EVENT_RING, EVENT_POSITIONS
        IN      SCANNER_LINE
        MOV     M,A
        INX     H
        IN      SCANNER_EVENT
        MOV     M,A
        RET
SCANNER_DROP:
        IN      SCANNER_EVENT
        LHLD    EVENTS_DROPPED
        INX     H
        SHLD    EVENTS_DROPPED
        RET

; SCANNER_PACE: the disable and the enable routine. This is all that the margins need of the program.
; In:       C = the new level
SCANNER_PACE:
        MOV     A,C
        OUT     SCANNER_LEVEL
        RET

; DISTRIBUTE: a task.
DISTRIBUTE:
        CALL    START_TONES
        LXI     B,EVENTS
        CALL    IT$CNIW
        LXI     B,EVENTS
        CALL    IT$ENAB
DISTRIBUTE_NEXT:
        LXI     B,EVENTS
        CALL    IT$TSIW
        LXI     B,FREE_NOTICES
        CALL    MB$RCIW
        PUSH    H
        STEP    EVENT_GET, EVENT_RING, EVENT_POSITIONS
        MOV     C,M                     ; the line
        INX     H
        MOV     A,M                     ; the event
        POP     D
        FIELD   SEGMENT_PAYLOAD
        MOV     M,A
        MVI     B,0
        LXI     H,INBOXES
        DAD     B
        DAD     B
        MOV     C,M
        INX     H
        MOV     B,M
        CALL    MB$SEND
        LXI     B,EVENTS
        CALL    IT$ACKN
        JMP     DISTRIBUTE_NEXT

        END
