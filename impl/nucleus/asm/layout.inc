; Where everything lies in memory. The object macros and the host's decoder take their numbers from here.

; ---- Tasks ----------------------------------------------------------------------------------------------------------
; A task is a number, 1 to 255, and each of its fields is a page of RAM indexed by that number. So a link is one byte,
; and with the task in L a field is one MVI H away. Number 0 means "no task".

NUCLEUS_RAM         EQU 0EE00H          ; the nucleus owns all from here up

TASK_STATE          EQU NUCLEUS_RAM     ; the bits below. A task's token is the address of this byte
TASK_MAX_PRIORITY   EQU 0EF00H
TASK_OBJECT_LO      EQU 0F000H          ; while it waits: the exchange chain's head, or the exchange for a position
TASK_OBJECT_HI      EQU 0F100H
TASK_VALUE_LO       EQU 0F200H          ; while it waits: the units asked for. Then its result: a status or a segment
TASK_VALUE_HI       EQU 0F300H
TASK_DEADLINE_LO    EQU 0F400H
TASK_DEADLINE_HI    EQU 0F500H
READY_HEADS         EQU 0F600H          ; by class, not by task. The entry after the last class is never 0
VARIABLES           EQU 0F700H
TASK_TIME_NEXT      EQU 0F800H          ; links on a time chain, or on the wake-up list
TASK_TIME_PREV      EQU 0F900H
TASK_SP_LO          EQU 0FA00H          ; while it is not running: where its frame lies
TASK_SP_HI          EQU 0FB00H
TASK_PRIORITY       EQU 0FC00H
TASK_NEXT           EQU 0FD00H          ; links on a ready chain or an exchange chain
TASK_PREV           EQU 0FE00H
SYSTEM_STACK        EQU 0FF00H          ; whoever has SP in this page holds the kernel lock

SYSTEM_STACK_SIZE   EQU 100H
SYSTEM_STACK_TOP    EQU SYSTEM_STACK + SYSTEM_STACK_SIZE

; TASK_STATE. It is 0 exactly when the task is ready or running.
IS_QUEUED           EQU 01H             ; on the exchange chain at TASK_OBJECT
IS_WAITING          EQU 02H
IS_TIMED            EQU 04H             ; on a time chain
IS_SERVED           EQU 08H             ; its timeout may let those behind it through
IS_RELATIVE         EQU 10H             ; its limit was given in ticks
IS_SUSPENDED        EQU 80H

; The frame of a task that is not running, from its SP up: BC, DE, HL, PSW, PC.
FRAME_PC            EQU 8
FRAME_SIZE          EQU 10

; What the nucleus adds to a task's stack: the entry's return address, a call's, one of its own, and a frame.
STACK_RESERVE       EQU 2 + 2 + 2 + FRAME_SIZE

; ---- Variables ------------------------------------------------------------------------------------------------------

; Guarded by the lock.
TIME_HEADS          EQU VARIABLES       ; up to 64 time chains, chosen by the low bits of the deadline
CLOCK               EQU VARIABLES + 0F1H
CURSOR              EQU CLOCK + 2       ; the address of the scheduler table's next row
RUNNING             EQU CURSOR + 2      ; the task, then HIGH TASK_SP_LO, so that LHLD points at that field
READY_COUNT         EQU RUNNING + 2     ; tasks on the ready chains, with the running one
CALLER_SP           EQU READY_COUNT + 1 ; of the task whose call holds the lock
SERVER              EQU CALLER_SP + 2   ; the routine to call when a task with IS_SERVED times out

; Guarded by DI: work that interrupts leave for the holder of the lock.
TICKS_OWED          EQU SERVER + 2
WAKE_TAIL           EQU TICKS_OWED + 2  ; the last task that IT$SIGN has woken, or 0
TICK_DUE            EQU WAKE_TAIL + 1   ; not 0 if TICKS_OWED is not
WAKE_HEAD           EQU TASK_TIME_NEXT  ; the first, in the link of "no task"
PENDING             EQU TICK_DUE        ; those two as one word: 0 if there is no such work

        ASSERT  WAKE_HEAD EQ TICK_DUE + 1, 'PENDING must span TICK_DUE and WAKE_HEAD'
        ASSERT  (HIGH TASK_TIME_NEXT) EQ (HIGH WAKE_TAIL) + 1, 'INR H goes from WAKE_TAIL to the links'
        ASSERT  SYSTEM_STACK_TOP EQ 0, 'the lock is tested by a carry out of SP'

; ---- Other objects: a token is the address of the first field --------------------------------------------------------

SEMAPHORE_WAITERS   EQU 0
SEMAPHORE_COUNT     EQU 1
SEMAPHORE_SIZE      EQU 3

MAILBOX_WAITERS     EQU 0
MAILBOX_FIRST       EQU 1               ; a link
MAILBOX_LAST        EQU 3               ; the address of the link to fill next
MAILBOX_SIZE        EQU 5

SEGMENT_LINK        EQU 0
SEGMENT_HEADER      EQU 4               ; the payload starts here

; High bytes of a link that is no address in RAM.
LINK_UNQUEUED       EQU 0
LINK_END            EQU 1

; IT$SIGN walks the first five fields in this order, and they are guarded by DI.
EXCHANGE_ROOM       EQU 0               ; free positions + 1, modulo 256
EXCHANGE_ALARM      EQU 1               ; the ROOM at which the flow next falls: EXCHANGE_OPEN, or else the flow's level
EXCHANGE_ON_FALL    EQU 2               ; the disable routine while the gate is set, else IT_IGNORE
EXCHANGE_FILLED     EQU 4               ; -1 while the connected task waits for a position
EXCHANGE_OWNER      EQU 5               ; the connected task
EXCHANGE_WAITERS    EQU 6
EXCHANGE_GATE       EQU 7
EXCHANGE_EMPTY      EQU 8               ; the ROOM when all positions are free
EXCHANGE_LOW        EQU 9
EXCHANGE_OPEN       EQU 10              ; the ALARM while the flow is open
EXCHANGE_DISABLE    EQU 11
EXCHANGE_ENABLE     EQU 13
EXCHANGE_SIZE       EQU 15

; ---- EPROM: what the object module supplies -------------------------------------------------------------------------

; At WB_CONFIG.
CONFIG_TIME_MASK    EQU 0               ; time chains - 1
CONFIG_CLASSES      EQU 1
CONFIG_SIM          EQU 2               ; unmasks the interrupts in use
CONFIG_CLOCK        EQU 3
CONFIG_PERIOD       EQU 5               ; the 8253's count
CONFIG_RECORDS      EQU 7               ; see wboot.asm

TABLE_END           EQU 0FFH            ; follows the last row at SCH_TABLE
