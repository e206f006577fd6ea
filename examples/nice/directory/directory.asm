; Station 1 is a directory. It replies to a two-digit number with what it knows of it, in the question's own segment.

        NAME    DIRECTORY
$INCLUDE(termes.inc)
$INCLUDE(nice.inc)
        PUBLIC  SERVE, NI$MAILBOXES
        EXTRN   NI$POOL, QUESTIONS

        CSEG

NI$MAILBOXES:
        DB      1
        DW      QUESTIONS

$INCLUDE(../print.inc)

ENTRY   MACRO   NUMBER, WORDS
        DB      NUMBER
        TEXT    <WORDS>
        ENDM

ENTRIES:
        ENTRY   '04', ' is the ambulance'
        ENTRY   '05', ' is the fire brigade'
        ENTRY   '07', ' is the police'
        ENTRY   '08', ' is the speaking clock'
        ENTRY   <0, 0>, ' is not in use'

ASKED:  TEXT    'asked about '

; SERVE: the task.
SERVE:
        CALL    OPEN_LINE
SERVE_NEXT:
        LXI     B,QUESTIONS
        CALL    MB$RCIW
        PUSH    H
        LXI     H,ASKED
        CALL    PRINT
        POP     H
        PUSH    H
        CALL    PRINT_MESSAGE
        POP     H
        PUSH    H
        CALL    APPEND_ENTRY

        POP     D
        PUSH    D
        LXI     H,NI_ORIGIN
        DAD     D
        MOV     L,M
        PUSH    H                       ; to the station that asked
        MVI     C,0                     ; and its first mailbox
        CALL    NI$SEND                 ; if this fails, it will ask again

        POP     D
        LXI     B,NI$POOL               ; a segment that has been read goes back
        CALL    MB$SEND
        JMP     SERVE_NEXT

; APPEND_ENTRY: turns a question into its reply.
; In:       HL = its segment
APPEND_ENTRY:
        LXI     D,NI_LENGTH
        DAD     D
        PUSH    H
        INX     H
        MOV     B,M
        INX     H
        MOV     C,M
        PUSH    H
        CALL    LOOK_UP
        POP     D                       ; the last digit
        MOV     B,M
        XTHL
        MOV     M,B
        INR     M
        INR     M                       ; the length, with the two digits
        POP     H
APPEND_NEXT:
        INX     H
        INX     D
        MOV     A,M
        STAX    D
        DCR     B
        JNZ     APPEND_NEXT
        RET

; LOOK_UP
; In:       B, C = the digits
; Out:      HL = the text of their entry, or of the last
LOOK_UP:
        LXI     H,ENTRIES
LOOK_NEXT:
        MOV     D,M
        INX     H
        MOV     A,M
        INX     H
        ORA     A
        RZ
        CMP     C
        JNZ     LOOK_ON
        MOV     A,D
        CMP     B
        RZ
LOOK_ON:
        MOV     E,M
        MVI     D,0
        DAD     D
        INX     H
        JMP     LOOK_NEXT

        END
