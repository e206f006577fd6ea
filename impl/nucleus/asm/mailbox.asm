; The Mailbox Manager. Segments lie on a singly linked object chain, and a segment's link also tells whether it is
; queued. Like every call, these keep only SP, and are made with interrupts on.

        NAME    MAILBOXES
$INCLUDE(calls.inc)
        PUBLIC  MB$SEND, MB$RCIW, MB$RCAW, MB$RCRW, MB$RCNW, MB_CREATE, MB_SEGMENT, MB_PLACE
        EXTRN   LK_BAD_STATE, LK_OK, WB_NEXT, WB_WORD, WT_END_FIRST, WT_WAIT

        ASSERT  MAILBOX_WAITERS EQ 0, 'the token serves as the head of the exchange chain'
        ASSERT  SEGMENT_LINK EQ 0, 'the token serves as the address of the link'
        ASSERT  LINK_UNQUEUED EQ 0, 'it is set by XRA and tested by ORA'
        FOLLOWS MAILBOX_FIRST, MAILBOX_WAITERS, 1
        FOLLOWS MAILBOX_LAST, MAILBOX_FIRST, 2

        CSEG

; MB$SEND
; In:       BC = mailbox, DE = segment
; Out:      A = ok or state
MB$SEND:
        LOCK
        INX     D
        LDAX    D
        DCX     D
        ORA     A
        JNZ     LK_BAD_STATE
        LDAX    B
        ORA     A
        JNZ     MB_HAND_OVER
        CALL    MB_APPEND
        JMP     LK_OK
MB_HAND_OVER:
        CALL    WT_END_FIRST
        JMP     LK_OK

; MB$RCIW, MB$RCAW, MB$RCRW, MB$RCNW
; In:       BC = mailbox; DE = until or ticks, for the forms with a limit
; Out:      HL = segment, or 0 for none
MB$RCIW:
        MVI     A,FORM_IW
        JMP     MB_RECEIVE
MB$RCAW:
        MVI     A,FORM_AW
        JMP     MB_RECEIVE
MB$RCRW:
        MVI     A,FORM_RW
        JMP     MB_RECEIVE
MB$RCNW:
        XRA     A                       ; FORM_NW
MB_RECEIVE:
        CALL    MB_TAKE
        XCHG
        MOV     A,H
        ORA     A
        RNZ
        MOV     L,A
        RET

; MB_TAKE: takes the oldest segment, or waits for one.
; In:       A = form, BC = mailbox, DE = limit
; Out:      DE = segment, or D = 0
MB_TAKE:
        LOCK
        LXI     H,MAILBOX_FIRST + 1
        DAD     B
        PUSH    PSW
        MOV     A,M
        CPI     LINK_END
        JNZ     MB_UNLINK
        POP     PSW
        JMP     WT_WAIT
MB_UNLINK:
        MOV     D,A
        DCX     H
        MOV     E,M
        INX     D
        LDAX    D
        MOV     B,A
        XRA     A
        STAX    D
        DCX     D
        MOV     A,B
        CPI     LINK_END
        JZ      MB_TOOK_LAST
        LDAX    D
        MOV     M,A
        INX     H
        MOV     M,B
        JMP     LK_OK
MB_TOOK_LAST:
        CALL    MB_SET_EMPTY
        JMP     LK_OK

; MB_SET_EMPTY: empties an object chain.
; In:       HL = the mailbox's MAILBOX_FIRST
; Clobbers: BC, HL
MB_SET_EMPTY:
        MOV     B,H
        MOV     C,L
        INX     H
        MVI     M,LINK_END
        INX     H
        MOV     M,C
        INX     H
        MOV     M,B
        RET

; MB_APPEND: puts a segment at the tail of an object chain.
; In:       BC = mailbox, DE = segment
; Clobbers: all
MB_APPEND:
        LXI     H,MAILBOX_LAST
        DAD     B
        MOV     A,M
        MOV     M,E
        INX     H
        MOV     B,M
        MOV     M,D
        MOV     L,A
        MOV     H,B
        MOV     M,E
        INX     H
        MOV     M,D
        XCHG
        INX     H
        MVI     M,LINK_END
        RET

; MB_CREATE: Wboot's record DW token.
MB_CREATE:
        CALL    WB_WORD
        PUSH    H
        MOV     H,B
        MOV     L,C
        MVI     M,0
        INX     H
        CALL    MB_SET_EMPTY
        POP     H
        JMP     WB_NEXT

; MB_SEGMENT: Wboot's record DW token.
MB_SEGMENT:
        CALL    WB_WORD
        INX     B
        XRA     A
        STAX    B
        JMP     WB_NEXT

; MB_PLACE: Wboot's record DW mailbox, segment.
MB_PLACE:
        CALL    WB_WORD
        MOV     E,M
        INX     H
        MOV     D,M
        INX     H
        PUSH    H
        CALL    MB_APPEND
        POP     H
        JMP     WB_NEXT

        END
