; The users' code under test: the agent that every task runs, two IT routines, and disable and enable routines.
; They talk to the host through the ports of firmware.ts, which are included as ports.inc.

        NAME    AGENT
$INCLUDE(ports.inc)
        PUBLIC  IT_RST55, IT_RST65, SCH_TABLE, WB_CONFIG
        EXTRN   IT$SIGN

SCH_TABLE   EQU 2000H                   ; the host writes both anew for each system
WB_CONFIG   EQU SCH_TABLE + 4096 + 1

FETCH   MACRO   PORT,UPPER,LOWER
        IN      PORT
        MOV     LOWER,A
        IN      PORT + 1
        MOV     UPPER,A
        ENDM

        CSEG

AGENT_START:
        OUT     PORT_STARTED            ; the host checks the parameters
AGENT_WAIT:
        OUT     PORT_READY              ; the host fills the registers, and stops here if there is nothing to do
        IN      PORT_COMMAND            ; it checks them, for the task may have been preempted
        DCR     A
        JM      AGENT_WAIT

; Every call is made with one word on the stack, so that each has just STACK_RESERVE to work in.
        FETCH   PORT_STACKED,H,L
        PUSH    H
        LXI     H,AGENT_DROP
        JZ      AGENT_CALL
        LXI     H,AGENT_REPORT          ; the word is an argument, which the callee pops
AGENT_CALL:
        PUSH    H
        FETCH   PORT_ROUTINE,H,L
        PUSH    H
        FETCH   PORT_BC,B,C
        FETCH   PORT_DE,D,E
        FETCH   PORT_HL,H,L
        ADD     L                       ; garbage in A and the flags too
        RET
AGENT_DROP:
        POP     D
AGENT_REPORT:
        OUT     PORT_RESULT             ; the host takes HL as well
        JMP     AGENT_WAIT

; A task that returns at once.
AGENT_RETURN:
        RET

; The rest runs with interrupts off, and its time is not the nucleus's. The host may add to it: see routines.ts.
USER_ROUTINES:

IT_RST55:
        FETCH   PORT_RST55,B,C
        JMP     USER_SIGN
IT_RST65:
        FETCH   PORT_RST65,B,C
USER_SIGN:
        LXI     D,0D1D2H
        LXI     H,0D3D4H
USER_CALL_SIGN:
        CALL    IT$SIGN
        OUT     PORT_SIGNED
USER_CLOBBER:
        LXI     B,0C1C2H
        LXI     D,0C3C4H
        LXI     H,0C5C6H
        MOV     A,B
        ADD     A
USER_RETURN:
        RET

; Disable and enable routines by turns. The host tells them apart by their addresses.
USER_LINES:
        REPT    2 * LINE_ROUTINE_PAIRS
        OUT     PORT_LINE
        JMP     USER_CLOBBER
        ENDM
USER_END:

        END
