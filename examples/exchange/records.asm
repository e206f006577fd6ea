; Call records. They go round through two mailboxes: from FREE_RECORDS to a line's task, through FULL_RECORDS to the
; recorder, and back. The recorder prints each on the serial line as its line, outcome, count of events and number:
;
;   017 C 006 4711

        NAME    CALL_RECORDS
$INCLUDE(termes.inc)
$INCLUDE(exchange.inc)
        PUBLIC  FILE_RECORD, PRINT_RECORDS
        EXTRN   FREE_RECORDS, FULL_RECORDS

SERIAL_DATA     EQU 0
SERIAL_CONTROL  EQU 1
SERIAL_8N1      EQU 4EH
SERIAL_ENABLE   EQU 37H
LINE_FEED       EQU 10

        CSEG

; FILE_RECORD: sends a copy of a record to the recorder, waiting for a free segment if need be. Reentrant.
; In:       DE = the record
; Clobbers: all
FILE_RECORD:
        PUSH    D
        LXI     B,FREE_RECORDS
        CALL    MB$RCIW
        POP     D
        PUSH    H
        LXI     B,SEGMENT_PAYLOAD
        DAD     B
        MVI     C,RECORD_SIZE
FILE_BYTE:
        LDAX    D
        MOV     M,A
        INX     D
        INX     H
        DCR     C
        JNZ     FILE_BYTE
        POP     D
        LXI     B,FULL_RECORDS
        JMP     MB$SEND

; PRINT_RECORDS: a task.
PRINT_RECORDS:
        MVI     A,SERIAL_8N1
        OUT     SERIAL_CONTROL
        MVI     A,SERIAL_ENABLE
        OUT     SERIAL_CONTROL
PRINT_NEXT:
        LXI     B,FULL_RECORDS
        CALL    MB$RCIW
        XCHG
        FIELD   SEGMENT_PAYLOAD + RECORD_LINE
        CALL    PRINT_COUNT
        FIELD   SEGMENT_PAYLOAD + RECORD_OUTCOME
        MOV     A,M
        CALL    PRINT_WITH_SPACE
        FIELD   SEGMENT_PAYLOAD + RECORD_EVENTS
        CALL    PRINT_COUNT
        FIELD   SEGMENT_PAYLOAD + RECORD_DIGITS
        CALL    PRINT_NUMBER
        LXI     B,FREE_RECORDS
        CALL    MB$SEND
        JMP     PRINT_NEXT

; PRINT_NUMBER: prints the digits dialled, and ends the line.
; In:       HL = their count, which they follow
; Clobbers: A, B, HL
        ASSERT  RECORD_NUMBER EQ RECORD_DIGITS + 1
PRINT_NUMBER:
        MOV     B,M
PRINT_DIGIT:
        DCR     B
        MVI     A,LINE_FEED
        JM      PRINT
        INX     H
        MOV     A,M
        ADI     '0'
        CALL    PRINT
        JMP     PRINT_DIGIT

; PRINT_COUNT: prints a byte as three decimal digits and a space.
; In:       HL = its address
; Clobbers: A, BC, L
PRINT_COUNT:
        MOV     C,M
        MVI     B,100
        CALL    PRINT_QUOTIENT
        MVI     B,10
        CALL    PRINT_QUOTIENT
        MOV     A,C
        ADI     '0'                     ; and on into PRINT_WITH_SPACE

; PRINT_WITH_SPACE, PRINT: print a character, with a space after it or without.
; In:       A = the character
; Clobbers: A
PRINT_WITH_SPACE:
        CALL    PRINT
        MVI     A,' '
PRINT:
        PUSH    PSW
PRINT_WAIT:
        IN      SERIAL_CONTROL
        RRC
        JNC     PRINT_WAIT              ; until the transmitter is ready
        POP     PSW
        OUT     SERIAL_DATA
        RET

; PRINT_QUOTIENT: prints C / B, which is below 10.
; Out:      C = the remainder
; Clobbers: A, L
PRINT_QUOTIENT:
        MOV     A,C
        MVI     L,'0' - 1
PRINT_SUBTRACT:
        INR     L
        SUB     B
        JNC     PRINT_SUBTRACT
        ADD     B
        MOV     C,A
        MOV     A,L
        JMP     PRINT

        END
