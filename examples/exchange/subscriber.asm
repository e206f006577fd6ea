; The life of a telephone line. Every line's task runs this one body, so all its variables are on the task's stack:
; the record of the present call, and above it the token of the line's mailbox. DE points at them throughout.

        NAME    SUBSCRIBERS
$INCLUDE(termes.inc)
$INCLUDE(exchange.inc)
        PUBLIC  SUBSCRIBER
        EXTRN   TRUNKS, FREE_NOTICES, SEND_TONE, FILE_RECORD

INBOX           EQU RECORD_SIZE
NO_EVENT        EQU 0FFH

        CSEG

; SUBSCRIBER: a task.
; In:       C = the line's number, DE = its mailbox
SUBSCRIBER:
        PUSH    D
        LXI     H,-RECORD_SIZE
        DAD     SP
        SPHL
        XCHG
        FIELD   RECORD_LINE
        MOV     M,C

SUB_IDLE:
        FIELD   RECORD_EVENTS
        MVI     M,0
        FIELD   RECORD_DIGITS
        MVI     M,0
        MVI     A,EVENT_OFF_HOOK
        CALL    SUB_AWAIT
        MVI     A,TONE_DIAL
        CALL    SUB_TONE

SUB_DIALLING:
        CALL    SUB_NEXT_IN_TIME
        CPI     NO_EVENT
        JZ      SUB_TIMED_OUT
        CPI     EVENT_ON_HOOK
        JZ      SUB_ABANDONED
        FIELD   RECORD_DIGITS
        MOV     A,M
        CPI     NUMBER_LENGTH
        JZ      SUB_ROUTING
        CPI     1
        MVI     A,TONE_QUIET
        CZ      SUB_TONE                ; the first digit ends the dial tone
        JMP     SUB_DIALLING

SUB_ROUTING:
        PUSH    D
        LXI     H,TRUNKS
        PUSH    H
        LXI     B,1
        LXI     D,TRUNK_TICKS
        CALL    SF$RCRW
        POP     D
        CPI     STATUS_OK
        JNZ     SUB_REFUSED

SUB_TALKING:
        MVI     A,TONE_THROUGH
        MVI     B,COMPLETED
        CALL    SUB_CONCLUDE
        PUSH    D                       ; only now, with the release on its way, may another line have the trunk
        LXI     B,TRUNKS
        LXI     D,1
        CALL    SF$SEND
        POP     D
        JMP     SUB_ENDED

SUB_REFUSED:
        MVI     A,TONE_BUSY
        MVI     B,REFUSED
        CALL    SUB_CONCLUDE
        JMP     SUB_ENDED

SUB_TIMED_OUT:
        MVI     A,TONE_REORDER
        MVI     B,TIMED_OUT
        CALL    SUB_CONCLUDE
        JMP     SUB_ENDED

SUB_ABANDONED:
        FIELD   RECORD_OUTCOME
        MVI     M,ABANDONED
        MVI     A,TONE_RELEASE
        CALL    SUB_TONE

SUB_ENDED:
        PUSH    D
        CALL    FILE_RECORD
        POP     D
        JMP     SUB_IDLE

; The routines below keep DE and no other register.

; SUB_CONCLUDE: notes the outcome, plays its tone until the caller hangs up, and releases the line.
; In:       A = the tone, B = the outcome
SUB_CONCLUDE:
        FIELD   RECORD_OUTCOME
        MOV     M,B
        CALL    SUB_TONE
        MVI     A,EVENT_ON_HOOK
        CALL    SUB_AWAIT
        MVI     A,TONE_RELEASE          ; and on into SUB_TONE

; SUB_TONE: puts a tone on the line.
; In:       A = the tone
SUB_TONE:
        PUSH    D
        FIELD   RECORD_LINE
        MOV     B,M
        MOV     C,A
        CALL    SEND_TONE
        POP     D
        RET

; SUB_AWAIT: takes events, for as long as it may take, up to a given one.
; In:       A = the event
SUB_AWAIT:
        PUSH    PSW
        PUSH    D
        CALL    SUB_INBOX
        CALL    MB$RCIW
        POP     D
        CALL    SUB_OPEN
        MOV     B,A
        POP     PSW
        CMP     B
        JNZ     SUB_AWAIT
        RET

; SUB_NEXT_IN_TIME: takes the next event, if it comes within the time allowed for a digit.
; Out:      A = the event, or NO_EVENT
SUB_NEXT_IN_TIME:
        PUSH    D
        CALL    SUB_INBOX
        LXI     D,DIAL_TICKS
        CALL    MB$RCRW
        POP     D
        MOV     A,H
        ORA     L
        MVI     A,NO_EVENT
        RZ                              ; else on into SUB_OPEN

; SUB_OPEN: reads a notice, gives it back, and enters its event in the record.
; In:       HL = the notice
; Out:      A = the event
SUB_OPEN:
        PUSH    D
        XCHG
        FIELD   SEGMENT_PAYLOAD
        MOV     A,M
        PUSH    PSW
        LXI     B,FREE_NOTICES
        CALL    MB$SEND
        POP     PSW
        POP     D
        FIELD   RECORD_EVENTS
        INR     M
        CPI     EVENT_OFF_HOOK
        RNC                             ; no digit
        MOV     B,A
        FIELD   RECORD_DIGITS
        MOV     A,M
        CPI     NUMBER_LENGTH
        MOV     A,B
        RZ                              ; one digit too many
        MOV     C,M
        INR     M
        MVI     B,0
        FIELD   RECORD_NUMBER
        DAD     B
        MOV     M,A
        RET

; SUB_INBOX: gives the line's mailbox.
; Out:      BC = its token
SUB_INBOX:
        FIELD   INBOX
        MOV     C,M
        INX     H
        MOV     B,M
        RET

        END
