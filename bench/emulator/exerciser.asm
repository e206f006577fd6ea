; The emulator's benchmark: six small jobs of the kinds that 8085 programs do.
; Each run from address 0 does ROUNDS rounds and halts. The jobs feed one another
; through SEED, so every round works on new data and branches cannot be learnt.

ROUNDS  EQU     16
SEED    EQU     8000H           ; word: the random generator
LEFT    EQU     8002H           ; byte: rounds to go
TOTAL   EQU     8004H           ; 8 bytes: a decimal sum
BLOCK   EQU     8100H           ; 256 bytes of data
COPY    EQU     8200H           ; 256 bytes
SIEVE   EQU     8300H           ; 256 flags
SORTED  EQU     32              ; how many bytes are sorted

        LXI     SP,0
        MVI     A,ROUNDS
ROUND:  STA     LEFT
        CALL    FILL
        CALL    CRC
        CALL    SORT
        CALL    PRIMES
        CALL    PRODUCTS
        CALL    DECIMAL
        LDA     LEFT
        DCR     A
        JNZ     ROUND
        HLT

; Fills BLOCK from the generator x = 5x + 13849, and copies it to COPY.
FILL:   LXI     B,BLOCK
        LHLD    SEED
FILL_1: MOV     D,H
        MOV     E,L
        DAD     H
        DAD     H
        DAD     D
        LXI     D,13849
        DAD     D
        MOV     A,H
        STAX    B
        INR     C
        JNZ     FILL_1
        SHLD    SEED
        LXI     D,BLOCK
        LXI     H,COPY
FILL_2: LDAX    D
        MOV     M,A
        INX     D
        INX     H
        DCR     C
        JNZ     FILL_2
        RET

; Mixes the CRC-16 of the first 64 bytes of BLOCK into SEED.
CRC:    LHLD    SEED
        XCHG
        LXI     H,BLOCK
        MVI     C,64
CRC_1:  MOV     A,M
        XRA     E
        MOV     E,A
        MVI     B,8
CRC_2:  ORA     A
        MOV     A,D
        RAR
        MOV     D,A
        MOV     A,E
        RAR
        MOV     E,A
        JNC     CRC_3
        XRI     01H
        MOV     E,A
        MOV     A,D
        XRI     0A0H
        MOV     D,A
CRC_3:  DCR     B
        JNZ     CRC_2
        INX     H
        DCR     C
        JNZ     CRC_1
        XCHG
        SHLD    SEED
        RET

; Bubble-sorts the start of COPY.
SORT:   MVI     B,SORTED-1
SORT_1: LXI     H,COPY
        MOV     C,B
SORT_2: MOV     A,M
        INX     H
        CMP     M
        CNC     SWAP
        DCR     C
        JNZ     SORT_2
        DCR     B
        JNZ     SORT_1
        RET

SWAP:   RZ
        MOV     D,M
        MOV     M,A
        DCX     H
        MOV     M,D
        INX     H
        RET

; The sieve of Eratosthenes up to 255.
PRIMES: LXI     H,SIEVE
PRIM_1: MVI     M,1
        INR     L
        JNZ     PRIM_1
        MVI     C,2
PRIM_2: MOV     L,C
        MOV     A,M
        ANA     A
        MOV     A,C
        JZ      PRIM_4
PRIM_3: ADD     C
        JC      PRIM_4
        MOV     L,A
        MVI     M,0
        JMP     PRIM_3
PRIM_4: INR     C
        MOV     A,C
        CPI     128
        JC      PRIM_2
        RET

; Replaces each of 64 words of BLOCK by the product of its bytes less its address.
PRODUCTS:
        LXI     H,BLOCK
        MVI     A,64
PROD_1: PUSH    PSW
        MOV     E,M
        INX     H
        MOV     A,M
        PUSH    H
        CALL    TIMES
        XTHL
        POP     D
        MOV     A,E
        SUB     L
        DCX     H
        MOV     M,A
        MOV     A,D
        SBB     H
        INX     H
        MOV     M,A
        INX     H
        POP     PSW
        SUI     1
        JNZ     PROD_1
        RET

; HL = A * E.
TIMES:  LXI     H,0
        MOV     D,H
        MVI     B,8
TIME_1: DAD     H
        RLC
        JNC     TIME_2
        DAD     D
TIME_2: DCR     B
        JNZ     TIME_1
        RET

; Adds the rows of BLOCK, cut down to decimal digits, to TOTAL.
DECIMAL:
        LXI     D,BLOCK
        MVI     B,32
DECI_1: LXI     H,TOTAL
        MVI     C,8
        STC
        CMC
DECI_2: PUSH    PSW
        XCHG
        MOV     A,M
        CMA
        ANI     77H
        MOV     M,A
        XCHG
        POP     PSW
        LDAX    D
        ADC     M
        DAA
        MOV     M,A
        INX     D
        INX     H
        DCR     C
        JNZ     DECI_2
        DCR     B
        JNZ     DECI_1
        RET

        END
