        HLT
        END
