; NICE, for assembly programs: $INCLUDE(nice.inc), and link with build --nice.
;
; The program declares the mailbox NI$POOL, holding the segments that messages arrive in, and makes public the table
; of the mailboxes that other stations may send to, which are numbered from 0:
;
;   NI$MAILBOXES: DB 2
;                 DW ORDERS, REPLIES

        EXTRN   NISEND      ; pushed station, C mailbox number, DE segment -> A status
        EXTRN   NISTATION   ; -> A this board's station number
        EXTRN   NIINTERRUPT ; for a routine of your own on RST 5.5 to call

$INCLUDE(nice-message.inc)
