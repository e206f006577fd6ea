# Station 1. `build --nice` adds NICE's own objects; the pool is ours to size.
tasks:
  - { name: clerk, entry: SERVE }
segments:
  - { name: free1, size: 66 }
  - { name: free2, size: 66 }
mailboxes:
  - { name: NI$POOL, segments: [free1, free2] }
  - { name: questions }
