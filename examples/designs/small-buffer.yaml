# Digits arrive through an IT exchange, from a source that sends up to three more after it is braked.
# The fault: it is braked at the fifth, which leaves room for only one.
exchanges:
  - { name: digits, size: 6, low: 2, high: 4, signalsAfterBrake: 3 }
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
