; Reset, and the way to the users' IT routines. The tick's vector is in scheduler.asm.
;
; An IT routine runs on the system stack with interrupts off. If it interrupts the holder of the lock, it is on that
; stack already and returns at once; otherwise it takes the lock, and leaves as a call would. A frame is always gone, or
; the lock taken, before interrupts come on again, so frames cannot pile up.
;
; Each vector has its own copy of the code: the path through IT$SIGN has no T-states to spare for an indirect call.

        NAME    VECTORS
$INCLUDE(layout.inc)
        EXTRN   IT_RST55, IT_RST65, SCH_LEAVE, WB_BOOT

        ASSERT  SYSTEM_STACK_SIZE EQ 100H, 'DCR H takes the size off again'

        ASEG
        ORG     0
        JMP     WB_BOOT
        ORG     2CH
        JMP     VEC_RST55
        ORG     34H
        JMP     VEC_RST65

        CSEG

; VEC_RST55, VEC_RST65: call the IT routine.
; Clobbers: nothing
VEC_RST55:
        PUSH    PSW
        PUSH    H
        PUSH    D
        PUSH    B
        LXI     H,SYSTEM_STACK_SIZE
        DAD     SP
        JNC     VEC_RST55_IN_TASK
        CALL    IT_RST55
        POP     B
        POP     D
        POP     H
        POP     PSW
        EI
        RET
VEC_RST55_IN_TASK:
        LXI     SP,SYSTEM_STACK_TOP
        PUSH    H
        CALL    IT_RST55
        JMP     VEC_LEAVE

VEC_RST65:
        PUSH    PSW
        PUSH    H
        PUSH    D
        PUSH    B
        LXI     H,SYSTEM_STACK_SIZE
        DAD     SP
        JNC     VEC_RST65_IN_TASK
        CALL    IT_RST65
        POP     B
        POP     D
        POP     H
        POP     PSW
        EI
        RET
VEC_RST65_IN_TASK:
        LXI     SP,SYSTEM_STACK_TOP
        PUSH    H
        CALL    IT_RST65
VEC_LEAVE:
        EI
        POP     D
        DCR     D                       ; the task's SP
        JMP     SCH_LEAVE

        END
