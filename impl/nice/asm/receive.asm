; NICE's receiving half: the task NI_RECEIVER. It shares no variable with the sending half.
;
; Each number is judged once. The verdict is kept, and a frame that comes again gets the same one again.

        NAME    NICE_RECEIVE
$INCLUDE(frame.inc)
        PUBLIC  NI_LISTEN
        EXTRN   NI$POOL, NI$MAILBOXES   ; the program's
        EXTRN   NI_ANSWERS, NI_SPARES, NI_OPEN, NI_RECEIVE, NI_TRANSMIT, NI_COPY

NO_VERDICT      EQU 0FFH                ; nothing has been heard of the station since boot

        DSEG

NI_PEERS:                               ; for each station: the number expected, and the verdict on the one before
        REPT    NI_STATIONS
        DB      0, NO_VERDICT
        ENDM
NI_INCOMING:    DS FRAME_TEXT + NI_MAX_LENGTH + CRC_SIZE

        CSEG

; NI_LISTEN: the task's entry.
NI_LISTEN:
        CALL    NI_OPEN
NI_NEXT_FRAME:
        LXI     H,NI_INCOMING
        CALL    NI_RECEIVE
        CALL    NI_HANDLE
        JMP     NI_NEXT_FRAME

; NI_HANDLE: acts on NI_INCOMING.
NI_HANDLE:
        LDA     NI_INCOMING + FRAME_FROM
        CPI     NI_STATIONS
        RNC
        ADD     A
        MOV     C,A
        MVI     B,0
        LDA     NI_INCOMING + FRAME_KIND
        CPI     KIND_ANSWER
        JZ      NI_PASS_ON
        RNC                             ; no kind of ours
        LXI     H,NI_PEERS + 1
        DAD     B
        MOV     A,M
        MOV     C,A
        DCX     H
        CPI     NO_VERDICT
        LDA     NI_INCOMING + FRAME_NUMBER
        JZ      NI_FIRST
        SUB     M
        JZ      NI_NEW
        INR     A
        JZ      NI_ANSWER               ; a repeat
        MVI     C,NI_RESTARTED          ; out of step: the sender has restarted, or this is a late copy
        JMP     NI_ANSWER
NI_FIRST:                               ; not delivered, as it may have been before this board restarted
        MOV     M,A
        MVI     C,NI_RESTARTED
        JMP     NI_KEEP
NI_NEW:
        PUSH    H
        CALL    NI_JUDGE
        POP     H
        MOV     C,A
NI_KEEP:
        INR     M
        INX     H
        MOV     M,C
        DCX     H                       ; and on into NI_ANSWER

; NI_ANSWER: turns NI_INCOMING into its own answer, and sends that.
; In:       HL = the number expected next, C = the verdict
NI_ANSWER:
        MOV     A,M
        STA     NI_INCOMING + FRAME_EXPECTED
        MOV     A,C
        STA     NI_INCOMING + FRAME_CODE
        LDA     NI_INCOMING + FRAME_FROM
        STA     NI_INCOMING + FRAME_TO
        MVI     A,KIND_ANSWER
        STA     NI_INCOMING + FRAME_KIND
        XRA     A
        STA     NI_INCOMING + FRAME_LENGTH
        LXI     H,NI_INCOMING
        JMP     NI_TRANSMIT

; NI_JUDGE: delivers NI_INCOMING, whose number is new, if it can.
; Out:      A = the verdict
NI_JUDGE:
        LDA     NI_INCOMING + FRAME_KIND
        CPI     KIND_PROBE
        MVI     A,NI_RESTARTED          ; nothing is known of a message with this number
        RZ
        LDA     NI_INCOMING + FRAME_CODE
        LXI     H,NI$MAILBOXES
        CMP     M
        MOV     C,A
        MVI     A,NI_NO_MAILBOX
        RNC
        MVI     B,0
        INX     H
        DAD     B
        DAD     B
        MOV     C,M
        INX     H
        MOV     B,M
        PUSH    B
        LXI     B,NI$POOL
        CALL    MB$RCNW                 ; to wait here would stop the answers to our own sends
        POP     B
        MOV     A,H
        ORA     L
        MVI     A,NI_NO_SEGMENT
        RZ
        PUSH    H
        PUSH    B
        CALL    NI_FILL
        POP     B
        POP     D
        CALL    MB$SEND
        MVI     A,NI_DELIVERED
        RET

; NI_FILL: makes a segment the message of NI_INCOMING.
; In:       HL = the segment
NI_FILL:
        ASSERT  NI_LENGTH EQ NI_ORIGIN + 1
        LXI     D,NI_ORIGIN
        DAD     D
        LDA     NI_INCOMING + FRAME_FROM
        MOV     M,A
        INX     H
        XCHG
        LXI     H,NI_INCOMING + FRAME_LENGTH
        MOV     B,M
        INR     B
        JMP     NI_COPY

; NI_PASS_ON: gives the answer in NI_INCOMING to the task that sends. With no spare segment, it counts as lost.
NI_PASS_ON:
        LXI     B,NI_SPARES
        CALL    MB$RCNW
        MOV     A,H
        ORA     L
        RZ
        PUSH    H
        LXI     D,SEGMENT_PAYLOAD
        DAD     D
        XCHG
        LXI     H,NI_INCOMING
        MVI     B,FRAME_TEXT
        CALL    NI_COPY
        POP     D
        LXI     B,NI_ANSWERS
        JMP     MB$SEND

        END
