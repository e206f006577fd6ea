; Printing on the serial line, for both boards.

SERIAL_DATA     EQU 0
SERIAL_CONTROL  EQU 1
SERIAL_8N1      EQU 4EH
SERIAL_ENABLE   EQU 37H

; A text with its length in front, as in a message.
TEXT    MACRO   WORDS
        LOCAL   PAST
        DB      PAST - $ - 1, WORDS
PAST:
        ENDM

OPEN_LINE:
        MVI     A,SERIAL_8N1
        OUT     SERIAL_CONTROL
        MVI     A,SERIAL_ENABLE
        OUT     SERIAL_CONTROL
        RET

; PRINT_MESSAGE: prints a message's text, and ends the line.
; In:       HL = its segment
PRINT_MESSAGE:
        LXI     D,NI_LENGTH
        DAD     D
        CALL    PRINT
        LXI     H,NEW_LINE              ; and on into PRINT

; PRINT
; In:       HL = a text with its length in front
PRINT:
        MOV     B,M
        INR     B
PRINT_NEXT:
        DCR     B
        RZ
PRINT_WAIT:
        IN      SERIAL_CONTROL
        RRC
        JNC     PRINT_WAIT              ; until the transmitter is ready
        INX     H
        MOV     A,M
        OUT     SERIAL_DATA
        JMP     PRINT_NEXT

NEW_LINE: TEXT  10
