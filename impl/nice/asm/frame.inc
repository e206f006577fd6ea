; What NICE's modules have in common. They know the nucleus only by termes.inc, as any program does.

$INCLUDE(termes.inc)
$INCLUDE(nice-message.inc)

; A frame: this header, the text, and a CRC of both, high byte first.
FRAME_TO        EQU 0
FRAME_FROM      EQU 1
FRAME_KIND      EQU 2
FRAME_NUMBER    EQU 3                   ; counted for each pair of stations and direction; an answer repeats it
FRAME_EXPECTED  EQU 4                   ; in an answer: the number that the next frame is to have
FRAME_CODE      EQU 5                   ; in a message: the mailbox. In an answer: the verdict, a status of NI$SEND
FRAME_LENGTH    EQU 6
FRAME_TEXT      EQU 7
CRC_SIZE        EQU 2

KIND_MESSAGE    EQU 0
KIND_PROBE      EQU 1                   ; uses a number up, and delivers nothing
KIND_ANSWER     EQU 2

        ASSERT  FRAME_TEXT - FRAME_LENGTH EQ NI_TEXT - NI_LENGTH, 'the length and the text are copied as one'
