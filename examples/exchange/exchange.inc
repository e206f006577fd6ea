; What the modules of the telephone exchange share: its size, its hardware and the layout of a call record.

LINE_COUNT      EQU 120
TRUNK_COUNT     EQU 12
NUMBER_LENGTH   EQU 4
DIAL_TICKS      EQU 300                 ; the time allowed for each digit
TRUNK_TICKS     EQU 30                  ; how long a call may queue for a trunk

; Positions in the rings of the two IT exchanges. Each is a line's number and a code.
EVENT_POSITIONS EQU 16
TONE_POSITIONS  EQU 8

; The line scanner, on RST 6.5
SCANNER_LINE    EQU 20H                 ; in
SCANNER_EVENT   EQU 21H                 ; in; reading it takes the event
SCANNER_LEVEL   EQU 22H                 ; out: LEVEL_OFF, LEVEL_BRAKED or LEVEL_ON

EVENT_OFF_HOOK  EQU 10                  ; 0 to 9 are the digits
EVENT_ON_HOOK   EQU 11

; The tone sender, on RST 5.5
SENDER_LINE     EQU 24H                 ; out
SENDER_TONE     EQU 25H                 ; out; writing it starts the sender
SENDER_LEVEL    EQU 26H                 ; out: all but LEVEL_OFF let it interrupt when it is ready

TONE_DIAL       EQU 0
TONE_QUIET      EQU 1
TONE_THROUGH    EQU 2                   ; the line is switched through to a trunk
TONE_BUSY       EQU 3
TONE_REORDER    EQU 4
TONE_RELEASE    EQU 5                   ; the line is free for another call

; A call record
RECORD_LINE     EQU 0
RECORD_OUTCOME  EQU 1
RECORD_EVENTS   EQU 2                   ; how many line events reached the task
RECORD_DIGITS   EQU 3                   ; how many of NUMBER_LENGTH follow
RECORD_NUMBER   EQU 4
RECORD_SIZE     EQU RECORD_NUMBER + NUMBER_LENGTH

COMPLETED       EQU 'C'
REFUSED         EQU 'R'
TIMED_OUT       EQU 'T'
ABANDONED       EQU 'A'

; FIELD: points HL at a field of the record at DE.
FIELD   MACRO   OFFSET
        LXI     H,OFFSET
        DAD     D
        ENDM

; STEP: moves a ring's cursor on by one position.
; Out:      HL = the position that it was at
; Clobbers: A, DE
STEP    MACRO   CURSOR, RING, POSITIONS
        ASSERT  (POSITIONS AND (POSITIONS - 1)) EQ 0 AND POSITIONS LE 128, 'a ring has 1, 2, 4 ... 128 positions'
        LXI     H,CURSOR
        MOV     A,M
        INR     M
        ANI     POSITIONS - 1
        ADD     A
        MOV     E,A
        MVI     D,0
        LXI     H,RING
        DAD     D
        ENDM
