; An EPROM cannot hold the first values of variables (DB in a DSEG, PL/M's INITIAL), so they are copied at boot.
; `build` writes presets.inc: for each stretch of RAM, DW its size, its address; DB its bytes.

        NAME    PRESET
        PUBLIC  WB_PRESET
        EXTRN   WB_NEXT, WB_WORD

        CSEG

; WB_PRESET: the first of Wboot's records, with no fields.
; In:       HL = the next record
WB_PRESET:
        PUSH    H
        LXI     H,PRESETS
PRESET_STRETCH:
        CALL    WB_WORD
        MOV     A,B
        ORA     C
        JZ      PRESET_DONE
        MOV     E,M
        INX     H
        MOV     D,M
        INX     H
PRESET_BYTE:
        MOV     A,M
        STAX    D
        INX     H
        INX     D
        DCX     B
        MOV     A,B
        ORA     C
        JNZ     PRESET_BYTE
        JMP     PRESET_STRETCH
PRESET_DONE:
        POP     H
        JMP     WB_NEXT

PRESETS:
$INCLUDE(presets.inc)
        DW      0

        END
