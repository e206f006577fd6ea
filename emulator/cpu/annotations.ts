// Checks, while a program runs, what its source claims about loops and indirect jumps. A static analysis takes those
// claims on trust, so every run is a test of them.
//
// A count bound holds for one step of a kernel, such as a call or a tick, and so its counter restarts where one begins.

import { type Guards, MARK } from './guards.js';

/** A number that depends on the system: each coefficient times the quantity of that name, plus `constant`. */
export type Linear = Readonly<Record<'constant' | 'tasks' | 'others' | 'classes', number>>;

interface Claim {
  /** Of the instruction that it is about. */
  readonly address: number;
  /** As written, with its file and line. */
  readonly text: string;
  /** Breaking it is no fault, and is only noted in `refuted`. */
  readonly tentative: boolean;
}

/** The instruction runs at most this often in a step. */
export interface CountBound extends Claim {
  readonly limit: Linear;
}

/** The PCHL goes to one of `targets` or, if `user`, to users' code. */
export interface JumpTargets extends Claim {
  readonly targets: readonly number[];
  readonly user: boolean;
}

export type Annotation = CountBound | JumpTargets;

export interface Annotations {
  readonly claims: readonly Annotation[];
  /** Where a step begins, or one that was preempted goes on. */
  readonly steps: readonly number[];
  /** Where one takes the lock, if interrupts are on. Other steps may have run since it began. */
  readonly locks: readonly number[];
  /** Where an interrupt's own step begins, inside another. It restarts only what was counted with interrupts off. */
  readonly interrupts: readonly number[];
  /** The address of a byte that is 0 while no task runs. */
  readonly running: number;
}

export function evaluate(linear: Linear, tasks: number, others: number, classes: number): number {
  return linear.constant + linear.tasks * tasks + linear.others * others + linear.classes * classes;
}

const ROLE = { step: 1, lock: 2, interrupt: 4, claim: 8 } as const;

interface Machine {
  readonly memory: Uint8Array;
  readonly interrupts: { readonly enabled: boolean };
}

export class AnnotationChecker {
  /** The claim that `pass` last refused. */
  broken: Annotation | null = null;
  readonly refuted: Set<Annotation> = new Set();
  /** For each claim, twice its count, plus 1 if interrupts were off. Then the tasks not running when the step began. */
  counters: number[];
  /** For code that has been moved, with its marks: gives the address by which the annotations know an instruction. */
  linked: (address: number) => number = (address: number): number => address;
  private readonly roles: Uint8Array = new Uint8Array(0x10000);
  private readonly claims: readonly Annotation[];
  private readonly running: number;
  private tasks: number = 0;
  private classes: number = 0;

  /** Marks the addresses that it must hear of, so the other marks of the code must be in place. */
  constructor(
    { claims, steps, locks, interrupts, running }: Annotations,
    private readonly machine: Machine,
    private readonly guards: Guards,
  ) {
    this.claims = claims;
    this.running = running;
    this.counters = new Array(claims.length + 1).fill(0);
    const watch = (role: number, addresses: readonly number[]): void => {
      for (const address of addresses) {
        this.roles[address] |= role;
        guards.mark(MARK.annotated, address);
      }
    };
    watch(ROLE.step, steps);
    watch(ROLE.lock, locks);
    watch(ROLE.interrupt, interrupts);
    watch(
      ROLE.claim,
      claims.map(({ address }: Annotation): number => address),
    );
    guards.annotations = this;
  }

  /** Before a system of this size boots. */
  reset(tasks: number, classes: number): void {
    this.tasks = tasks;
    this.classes = classes;
    this.counters.fill(0)[this.claims.length] = tasks;
  }

  /** Whether the marked instruction at this address may run. */
  pass(address: number, hl: number): boolean {
    const pc = this.linked(address);
    const { claims, counters, machine } = this;
    const role = this.roles[pc];
    if (role & ROLE.step || (role & ROLE.lock && machine.interrupts.enabled)) {
      for (let at = 0; at < claims.length; at++) counters[at] = 0;
      counters[claims.length] = machine.memory[this.running] === 0 ? this.tasks : this.tasks - 1;
    } else if (role & ROLE.interrupt) {
      for (let at = 0; at < claims.length; at++) if (counters[at] & 1) counters[at] = 0;
    }
    if ((role & ROLE.claim) === 0) return true;
    for (let at = 0; at < claims.length; at++) {
      if (claims[at].address !== pc || this.holds(at, hl)) continue;
      if (claims[at].tentative) {
        this.refuted.add(claims[at]);
        continue;
      }
      this.broken = claims[at];
      return false;
    }
    return true;
  }

  private holds(at: number, hl: number): boolean {
    const { claims, counters } = this;
    const claim = claims[at];
    if ('targets' in claim)
      return claim.targets.includes(this.linked(hl)) || (claim.user && (this.guards.marks[hl] & MARK.user) !== 0);
    const count = (counters[at] >> 1) + 1;
    counters[at] = (count << 1) | (this.machine.interrupts.enabled ? 0 : 1);
    return count <= evaluate(claim.limit, this.tasks, counters[claims.length], this.classes);
  }
}
