; The objects of the telephone exchange.

$INCLUDE(exchange.inc)
        PUBLIC  INBOXES

; The classes. The table gives each its turns, so that an overload starves none.
URGENT          EQU 0
CALLS           EQU 1
BACKGROUND      EQU 2

; EACH: calls a macro with each number from 0 to COUNT - 1.
EACH    MACRO   COUNT, ACTION
INDEX   SET     0
        REPT    COUNT
        ACTION  %INDEX
INDEX   SET     INDEX + 1
        ENDM
        ENDM

A_LINE  MACRO   N
        MAILBOX INBOX&N
        TASK    LINE&N, SUBSCRIBER, CALLS, CALLS, 32, <N, INBOX&N>
        ENDM

A_NOTICE MACRO  N
        SEGMENT NOTICE&N, 1
        QUEUE   FREE_NOTICES, NOTICE&N
        ENDM

A_RECORD MACRO  N
        SEGMENT RECORD&N, RECORD_SIZE
        QUEUE   FREE_RECORDS, RECORD&N
        ENDM

AN_INBOX MACRO  N
        DW      INBOX&N
        ENDM

        SYSTEM
        TICKMS      10
        TIMECHAINS  16
        PRIORITIES  3
        TABLE       <URGENT, CALLS, CALLS, CALLS, URGENT, CALLS, CALLS, BACKGROUND>
        RST65       SCANNER_READY
        RST55       SENDER_READY

; Input. Above 12 events the scanner is braked, at 16 it is stopped, and below 4 it runs freely again.
;                   name    size, low, high, filled, disable, enable
        EXCHANGE    EVENTS, EVENT_POSITIONS, 4, 12, 0, SCANNER_PACE, SCANNER_PACE
; Output. With both margins at the end of the ring, the sender runs whenever there is a tone to send.
        EXCHANGE    TONES, TONE_POSITIONS, TONE_POSITIONS, TONE_POSITIONS, TONE_POSITIONS, SENDER_PACE, SENDER_PACE

        SEMAPHORE   TRUNKS, TRUNK_COUNT

; A notice carries one event to a line's task. When none is free, events back up into the ring, and so to the scanner.
        MAILBOX     FREE_NOTICES
        EACH        16, A_NOTICE
        MAILBOX     FREE_RECORDS
        MAILBOX     FULL_RECORDS
        EACH        8, A_RECORD

;                   name         entry          priority, maxPriority, stack
        TASK        DISTRIBUTOR, DISTRIBUTE,    URGENT, URGENT, 16
        TASK        RECORDER,    PRINT_RECORDS, BACKGROUND, BACKGROUND, 16
        EACH        LINE_COUNT, A_LINE
        ENDSYSTEM

; By line number.
INBOXES:
        EACH    LINE_COUNT, AN_INBOX

        END
