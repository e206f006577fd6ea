; The 8251, and the bytes that frame the protocol. protocol.ts is the host's side.

SERIAL_DATA     EQU 0
SERIAL_CONTROL  EQU 1

SERIAL_8N1      EQU 4EH                 ; the mode
SERIAL_ENABLE   EQU 37H                 ; commands: transmitter, receiver, DTR and RTS on
SERIAL_RESET    EQU 40H
SERIAL_RXRDY    EQU 02H                 ; status bits; TxRDY is bit 0
SERIAL_DSR      EQU 80H

ESCAPE          EQU 0F0H                ; is added to the next argument byte. Any byte above it is a command
FIRST_COMMAND   EQU 0F1H
FIRST_CHANGE    EQU 0F5H                ; from here on, a request ends in two check bytes
LAST_COMMAND    EQU 0F8H
REPLY_MARK      EQU 0FEH
