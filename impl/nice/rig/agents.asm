; The program that NICE is checked with: tasks that send and receive as the host tells them through a port.

        NAME    AGENTS
$INCLUDE(termes.inc)
$INCLUDE(nice.inc)
        PUBLIC  SEND, READ, NI$MAILBOXES
        EXTRN   NI$POOL, INBOX0, INBOX1

HOST    EQU     40H                     ; read: the running task's next input. Written: the status of its send
GARBAGE EQU     0A5H

        CSEG

NI$MAILBOXES:
        DB      2
        DW      INBOX0, INBOX1

; SEND: the body of the senders.
; In:       BC = the task's segment
SEND:
        PUSH    B
SEND_NEXT:
        CALL    DELAY
        IN      HOST                    ; how many bytes go into the segment, or 0 for no send
        ORA     A
        JZ      SEND_NEXT
        MOV     B,A
        POP     D
        PUSH    D
        LXI     H,NI_LENGTH
        DAD     D
SEND_FILL:
        IN      HOST
        MOV     M,A
        INX     H
        DCR     B
        JNZ     SEND_FILL
        MVI     B,GARBAGE               ; the high half of a BYTE argument
        IN      HOST
        MOV     C,A
        PUSH    B                       ; station
        IN      HOST
        MOV     C,A                     ; mailbox
        CALL    NI$SEND
        OUT     HOST
        JMP     SEND_NEXT

; READ: the body of the readers, which keep each segment for a while.
; In:       BC = the task's mailbox
READ:
        PUSH    B
        CALL    MB$RCIW
        PUSH    H
        CALL    DELAY
        POP     D
        LXI     B,NI$POOL
        CALL    MB$SEND
        POP     B
        JMP     READ

; DELAY: sleeps, and then keeps the CPU busy, so that ticks fall all over NICE and frames pile up.
DELAY:
        IN      HOST
        MOV     C,A
        MVI     B,0
        CALL    TS$DLAY
        IN      HOST
        INR     A
DELAY_TURN:
        DCR     A
        RZ
        MVI     C,15
DELAY_SPIN:
        DCR     C
        JNZ     DELAY_SPIN
        JMP     DELAY_TURN

        END
