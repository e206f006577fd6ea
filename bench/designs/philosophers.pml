/* N philosophers, the last of whom takes the forks in the other order, on TERMES's scheduler with one class: a FIFO
   ready chain, ticks between calls, and FIFO semaphores that hand their unit over. A deadlock is an invalid end state. */
#define NONE 255
#define FIRST (running == N-1 -> 0 : running)
#define SECOND (running == N-1 -> N-1 : running+1)

chan ready = [N] of { byte };
chan q[N] = [N] of { byte };
byte cnt[N], pc[N], running, t;

inline dispatch() { if :: len(ready) > 0 -> ready?running :: else -> running = NONE fi }
inline P(s) { if :: cnt[s] > 0 && len(q[s]) == 0 -> cnt[s]-- :: else -> q[s]!running; dispatch() fi }
inline V(s) { if :: len(q[s]) > 0 -> q[s]?t; ready!t; t = 0 :: else -> cnt[s]++ fi }

active proctype cpu() {
  byte s;
  d_step {
    for (s : 1 .. N-1) { ready!s }
    for (s : 0 .. N-1) { cnt[s] = 1 }
    s = 0
  }
  do
  :: d_step { running != NONE -> ready!running; dispatch() }
  :: d_step { running != NONE ->
       s = (pc[running] == 0 || pc[running] == 3 -> FIRST : SECOND);
       pc[running] = (pc[running] + 1) % 4;
       if :: pc[running] == 1 || pc[running] == 2 -> P(s) :: else -> V(s) fi;
       s = 0 }
  od
}
