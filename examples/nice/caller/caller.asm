; Station 0 asks the directory on station 1 about some telephone numbers, and then tries a station that is not there.
;
;   termes serbus examples/nice/caller examples/nice/directory --noise 30

        NAME    CALLER
$INCLUDE(termes.inc)
$INCLUDE(nice.inc)
        PUBLIC  ASK_ALL, NI$MAILBOXES
        EXTRN   NI$POOL, QUESTION, REPLIES

DIRECTORY       EQU 1                   ; stations
NOBODY          EQU 15
REPLY_TICKS     EQU 50

        CSEG

NI$MAILBOXES:
        DB      1
        DW      REPLIES

$INCLUDE(../print.inc)

NUMBERS: DB     '04', '05', '07', '08', '99', 0
AGAIN:   TEXT   <'no reply, asking again', 10>
SILENT:  TEXT   <'station 15 is unreachable', 10>

; ASK_ALL: the task.
ASK_ALL:
        CALL    OPEN_LINE
        MVI     A,2
        STA     QUESTION + NI_LENGTH
        LXI     H,NUMBERS
ASK_NEXT:
        MOV     E,M
        INX     H
        MOV     D,M
        INX     H
        PUSH    H
        XCHG
        SHLD    QUESTION + NI_TEXT
        CALL    ASK
        POP     H
        MOV     A,M
        ORA     A
        JNZ     ASK_NEXT

        MVI     L,NOBODY
        CALL    SEND_QUESTION
        CPI     NI_UNREACHABLE
        LXI     H,SILENT
        CZ      PRINT
REST:                                   ; a task never returns
        CALL    TS$TOKEN
        MOV     B,H
        MOV     C,L
        CALL    TS$SUSP
        JMP     REST

; ASK: sends QUESTION until it has printed the reply. Asking twice does no harm, so any failure is just tried again.
ASK:
        MVI     L,DIRECTORY
        CALL    SEND_QUESTION
        CPI     NI_DELIVERED
        JNZ     ASK_AGAIN
ASK_WAIT:
        LXI     B,REPLIES
        LXI     D,REPLY_TICKS
        CALL    MB$RCRW
        MOV     A,H
        ORA     L
        JZ      ASK_AGAIN
        PUSH    H
        CALL    IS_REPLY
        POP     H
        PUSH    PSW
        PUSH    H
        CZ      PRINT_MESSAGE
        POP     D
        LXI     B,NI$POOL               ; a segment that has been read goes back
        CALL    MB$SEND
        POP     PSW
        JNZ     ASK_WAIT                ; it was a second reply to an earlier question
        RET
ASK_AGAIN:
        LXI     H,AGAIN
        CALL    PRINT
        JMP     ASK

; SEND_QUESTION
; In:       L = station
; Out:      A = status
SEND_QUESTION:
        PUSH    H
        MVI     C,0                     ; the station's first mailbox
        LXI     D,QUESTION
        CALL    NI$SEND
        RET

; IS_REPLY
; In:       HL = a message's segment
; Out:      Z if it starts with the number in QUESTION
IS_REPLY:
        LXI     D,NI_TEXT
        DAD     D
        LDA     QUESTION + NI_TEXT
        CMP     M
        RNZ
        INX     H
        LDA     QUESTION + NI_TEXT + 1
        CMP     M
        RET

        END
