# The fix: size is at least high + 1 + signalsAfterBrake.
exchanges:
  - { name: digits, size: 8, low: 2, high: 4, signalsAfterBrake: 3 }
segments: [{ name: record }]
mailboxes:
  - { name: spare, segments: [record] }
  - { name: dialled }
tasks:
  - name: receiver
    program:
      - { op: IT$CNIW, exchange: digits }
      - { op: IT$ENAB, exchange: digits }
      - { label: next, op: IT$TSIW, exchange: digits }
      - { op: MB$RCIW, mailbox: spare }
      - { op: MB$SEND, mailbox: dialled }
      - { op: IT$ACKN, exchange: digits, goto: next }
  - name: router
    program:
      - { op: MB$RCIW, mailbox: dialled }
      - { op: MB$SEND, mailbox: spare }
