; The constants of nice.inc, which NICE's own sources share.

; A message, from its segment's token. Such a segment has a size of 2 + the longest text.
NI_ORIGIN           EQU 4   ; the station that it came from; NI$SEND does not read it
NI_LENGTH           EQU 5   ; of the text
NI_TEXT             EQU 6

NI_MAX_LENGTH       EQU 64
NI_STATIONS         EQU 16

; Statuses of NI$SEND                   Has the message arrived?
NI_DELIVERED        EQU 0   ;           yes
NI_UNANSWERED       EQU 1   ;           perhaps
NI_NO_SEGMENT       EQU 2   ;           no
NI_RESTARTED        EQU 3   ;           perhaps
NI_OUT_OF_RANGE     EQU 4   ;           no
NI_UNREACHABLE      EQU 5   ;           no
NI_NO_MAILBOX       EQU 7   ;           no
