; The calls of the TERMES nucleus, for assembly programs: $INCLUDE(termes.inc)
;
; They follow PL/M-80's convention. Of three arguments the first is pushed, and the call pops it.
; A call keeps no register but SP. A manager is linked only if one of its calls or objects is used.

; Task Manager
        EXTRN   TSTOKEN     ; -> HL the caller's token
        EXTRN   TSGPRI      ; BC task -> A priority
        EXTRN   TSSPRI      ; BC task, E priority -> A status
        EXTRN   TSWAIT      ; BC until -> A status
        EXTRN   TSDLAY      ; BC ticks -> A status
        EXTRN   TSSUSP      ; BC task -> A status
        EXTRN   TSRESM      ; BC task -> A status

; Semaphore Manager
        EXTRN   SFRCIW      ; BC semaphore, DE units -> A status
        EXTRN   SFRCAW      ; pushed semaphore, BC units, DE until -> A status
        EXTRN   SFRCRW      ; pushed semaphore, BC units, DE ticks -> A status
        EXTRN   SFRCNW      ; BC semaphore, DE units -> A status
        EXTRN   SFSEND      ; BC semaphore, DE units -> A status
        EXTRN   SFINIT      ; BC semaphore, DE count -> A status

; Mailbox Manager
        EXTRN   MBSEND      ; BC mailbox, DE segment -> A status
        EXTRN   MBRCIW      ; BC mailbox -> HL segment, or 0 for none
        EXTRN   MBRCAW      ; BC mailbox, DE until -> HL segment, or 0 for none
        EXTRN   MBRCRW      ; BC mailbox, DE ticks -> HL segment, or 0 for none
        EXTRN   MBRCNW      ; BC mailbox -> HL segment, or 0 for none

; Interrupt Manager
        EXTRN   ITCNIW      ; BC exchange -> A status
        EXTRN   ITCNAW      ; BC exchange, DE until -> A status
        EXTRN   ITCNRW      ; BC exchange, DE ticks -> A status
        EXTRN   ITCNNW      ; BC exchange -> A status
        EXTRN   ITDCON      ; BC exchange -> A status
        EXTRN   ITDISA      ; BC exchange -> A status
        EXTRN   ITENAB      ; BC exchange -> A status
        EXTRN   ITTSIW      ; BC exchange -> A status
        EXTRN   ITTSNW      ; BC exchange -> A status
        EXTRN   ITACKN      ; BC exchange -> A status
        EXTRN   ITSIGN      ; BC exchange -> A status; only from an IT routine

; Statuses
STATUS_OK           EQU 0
STATUS_TIMEOUT      EQU 1
STATUS_UNAVAILABLE  EQU 2
STATUS_RESET        EQU 3
STATUS_RANGE        EQU 4
STATUS_STATE        EQU 5
STATUS_OVERFLOW     EQU 6
STATUS_DENIED       EQU 7

; What the disable and enable routines of an exchange get, in C
LEVEL_OFF           EQU 0
LEVEL_BRAKED        EQU 1
LEVEL_ON            EQU 2

; From a segment's token to its payload
SEGMENT_PAYLOAD     EQU 4
