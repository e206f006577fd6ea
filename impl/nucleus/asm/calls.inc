; What the managers share: statuses, the forms of a wait, and the way into the kernel.

$INCLUDE(layout.inc)

ST_OK               EQU 0
ST_TIMEOUT          EQU 1
ST_UNAVAILABLE      EQU 2
ST_RESET            EQU 3
ST_RANGE            EQU 4
ST_STATE            EQU 5
ST_OVERFLOW         EQU 6
ST_DENIED           EQU 7

; A form is the TASK_STATE that its caller takes if it has to wait.
FORM_NW             EQU 0
FORM_IW             EQU IS_WAITING + IS_QUEUED
FORM_AW             EQU FORM_IW + IS_TIMED
FORM_RW             EQU FORM_AW + IS_RELATIVE

; LOCK: takes the kernel lock, by moving to the system stack. Interrupts stay on. The call must end in lock.asm, and
; may leave words on the stack when it does.
; In:       the task's return address on top of its stack
; Clobbers: HL, carry
LOCK    MACRO
        LXI     H,0
        DAD     SP
        LXI     SP,SYSTEM_STACK_TOP
        SHLD    CALLER_SP
        ENDM

; FOLLOWS: asserts that an INR or INX gets from one field to the next.
FOLLOWS MACRO   SECOND,FIRST,STEP
        ASSERT  SECOND EQ FIRST + STEP, 'the code steps from one of these fields to the other'
        ENDM

PAGE_STEP           EQU 100H
