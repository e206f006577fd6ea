; Prints "Hello, world!" on the serial line, a part from each of three tasks.
;
;   termes build examples/hello/system.yaml examples/hello/hello.asm -o termes-out/hello.hex
;   termes run termes-out/hello.hex --ticks 10

        NAME    HELLO
$INCLUDE(termes.inc)
        PUBLIC  GREET, FINISH, HELLO, WORLD
        EXTRN   LINE, SAID

SERIAL_DATA     EQU 0
SERIAL_CONTROL  EQU 1
SERIAL_8N1      EQU 4EH
SERIAL_ENABLE   EQU 37H

        CSEG

HELLO:  DB      'Hello, ', 0
WORLD:  DB      'world', 0
ENDING: DB      '!', 10, 0

; GREET: the body of two tasks, so it keeps its variables on the stack.
; In:       BC = a text, DE = ticks to sleep first
GREET:
        PUSH    B
        MOV     B,D
        MOV     C,E
        CALL    TS$DLAY
        POP     H
        CALL    SAY
        LXI     B,SAID
        LXI     D,1
        CALL    SF$SEND
REST:                                   ; a task never returns
        CALL    TS$TOKEN
        MOV     B,H
        MOV     C,L
        CALL    TS$SUSP
        JMP     REST

; FINISH: sets the line up while the others sleep, and ends the sentence when both have spoken.
FINISH:
        MVI     A,SERIAL_8N1
        OUT     SERIAL_CONTROL
        MVI     A,SERIAL_ENABLE
        OUT     SERIAL_CONTROL
        LXI     B,SAID
        LXI     D,2
        CALL    SF$RCIW
        LXI     H,ENDING
        CALL    SAY
        JMP     REST

; SAY: prints a text with no other task's in between.
; In:       HL = the text, which ends in 0
SAY:
        PUSH    H
        LXI     B,LINE
        LXI     D,1
        CALL    SF$RCIW
        POP     H
SAY_NEXT:
        IN      SERIAL_CONTROL
        RRC
        JNC     SAY_NEXT                ; until the transmitter is ready
        MOV     A,M
        ORA     A
        JZ      SAY_DONE
        OUT     SERIAL_DATA
        INX     H
        JMP     SAY_NEXT
SAY_DONE:
        LXI     B,LINE
        LXI     D,1
        JMP     SF$SEND

        END
