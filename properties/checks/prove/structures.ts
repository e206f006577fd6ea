// The model and the nucleus side by side on symbolic numbers, and the structures between which they move.
//
// A structure is a state with its numbers left open: "t1 runs, and t2 waits on s with a relative limit". It stands for
// every clock, count, deadline and so on that the invariants allow, with anything at all in the RAM that means nothing.

import type { Cpu } from '../../../emulator/cpu/index.js';
import type { NucleusKernel, NucleusSources, Rig } from '../../../impl/nucleus/kernel.js';
import type { ModelInstance, ModelKernel } from '../../../model/kernel.js';
import type { Cell } from '../../../model/runtime/cell.js';
import { CALLS, type KernelState, plainSystem, type Step, type System } from '../../../model/vocabulary/index.js';
import type { Lockstep } from '../../harness/lockstep/lockstep.js';
import type { Failure } from '../../harness/lockstep/result.js';
import { mergingFills } from './fill-loop.js';
import type { Program } from './load-program.js';
import { ModelSide } from './model-side.js';
import { type GeneralNucleus, NucleusSide } from './nucleus-side.js';
import { withAnyRegisters } from './registers.js';
import type { NumberByte } from './representation.js';
import type { Numbers, Value, Variable } from './symbolic/numbers.js';
import { withSymbolicMemory } from './symbolic/operators.js';
import type { Condition } from './symbolic/paths.js';
import { legalSystems, symbolicSystem } from './variables.js';

export interface Structure {
  /** In the order of discovery, so none lies nearer to boot than one with a lower index. */
  readonly index: number;
  readonly cells: readonly Cell[];
  readonly nucleus: GeneralNucleus;
  /** By task, the kind of result that the rig awaits from it. The rig reads a result by nothing else. */
  readonly awaited: readonly string[];
}

/** Where a path ends: in a structure, whose variables then stand for `values`, or in a failure. */
export type Arrival =
  | { readonly to: Structure; readonly values: ReadonlyMap<Variable, Value>; readonly failure?: undefined }
  | { readonly failure: string };

interface Entered {
  readonly structure: Structure;
  readonly state: KernelState;
  readonly bytes: readonly NumberByte[];
}

export class Structures {
  readonly all: Structure[] = [];
  readonly system: System;
  /** What is assumed of the system's numbers at boot. */
  readonly bootable: Condition;
  readonly nucleus: NucleusKernel;
  private readonly legal: Condition;
  private readonly model: ModelKernel;
  private readonly byKey: Map<string, Structure> = new Map();
  private readonly modelSide: ModelSide;
  private cpu: Cpu | undefined;
  // These two are there once a boot has succeeded, and so whenever there is a structure.
  private nucleusSide!: NucleusSide;
  private lockstep!: Lockstep<ModelInstance | Rig>;
  private entered: Entered | undefined;

  constructor(
    private readonly program: Program,
    readonly numbers: Numbers,
    shape: System,
    sources?: NucleusSources,
  ) {
    this.system = symbolicSystem(this.numbers, shape);
    [this.legal, this.bootable] = legalSystems(this.numbers, this.system);
    this.modelSide = new ModelSide(numbers);
    this.model = program.createModelKernel();
    this.nucleus = program.createNucleusKernel({ sources });
  }

  boot(): Arrival {
    return this.checked((): Arrival => {
      this.cpu ??= withSymbolicMemory(this.nucleus.boot(plainSystem('t1')).cpu);
      const { cpu, numbers } = this;
      const lockstep = new this.program.Lockstep<ModelInstance | Rig>([this.model, this.nucleus], this.system);
      const boot = (): Failure | undefined => withAnyRegisters(numbers, cpu, () => lockstep.boot());
      const hasRings = this.system.exchanges.length > 0;
      const failure = hasRings ? mergingFills(numbers, cpu, this.nucleus.firmware, boot) : boot();
      if (failure !== undefined) return { failure: failure.message };
      const rig = lockstep.instances[1] as Rig;
      this.lockstep = lockstep;
      this.nucleusSide ??= new NucleusSide(this.numbers, this.program, this.system, rig);
      this.nucleusSide.adopt(rig);
      return this.arrive(this.system.tasks.map(() => ''));
    });
  }

  /** The values that a structure stands for: those for which the invariants hold and RAM reads as the model's state. */
  cases(structure: Structure): Condition[] {
    const { program, numbers } = this;
    const isMet = (): boolean => {
      const { state } = this.enter(structure);
      try {
        if (program.checkState(this.system, state) || !program.sameState(state, this.rig.state())) return false;
      } catch (error) {
        if (error instanceof program.KernelFault) return false;
        throw error;
      }
      numbers.paths.requireExact();
      return true;
    };
    return [...numbers.paths.all(this.legal, isMet)].flatMap(({ result, condition }) => (result ? [condition] : []));
  }

  stateOf(structure: Structure): KernelState {
    return this.enter(structure).state;
  }

  step(from: Structure, step: Step): Arrival {
    const { state } = this.enter(from);
    this.nucleusSide.registers.beginStep(step.op);
    return this.checked((): Arrival => {
      const failure = this.lockstep.step(step, state);
      if (failure !== undefined) return { failure: failure.message };
      const unanswered = this.rig.unanswered();
      const awaited = state.tasks.map(({ name }, index): string => {
        if (!unanswered.includes(name)) return '';
        return name === state.running && step.op !== 'tick' ? CALLS[step.op].result : from.awaited[index];
      });
      return this.arrive(awaited);
    });
  }

  /** As opposed to an argument, a value at boot or garbage in a register. */
  isPartOfState(variable: Variable): boolean {
    return this.modelSide.variables.has(variable) || this.nucleusSide.unknowns.has(variable);
  }

  /** For each byte of RAM, what the last path left in it. */
  bytesLeft(): [Variable, Value][] {
    return [...this.nucleusSide.unknowns].map(([variable, address]) => [variable, this.nucleusSide.byteAt(address)]);
  }

  private get machines(): ModelInstance {
    return this.lockstep.instances[0] as ModelInstance;
  }

  private get rig(): Rig {
    return this.lockstep.instances[1] as Rig;
  }

  private enter(structure: Structure): Entered {
    this.machines.restore(structure.cells);
    if (this.entered?.structure !== structure) {
      const state = this.machines.state();
      this.entered = { structure, state, bytes: this.nucleusSide.numberBytes(state) };
    }
    this.nucleusSide.enter(structure.nucleus, this.entered.bytes);
    return this.entered;
  }

  /** The step of the induction: the state at hand is one of those that the structure which this gives stands for. */
  private arrive(awaited: readonly string[]): Arrival {
    const state = this.machines.state();
    const misfit = this.nucleusSide.misfit(state);
    if (misfit !== undefined) return { failure: `nucleus: ${misfit}` };
    const { cells, values, key: modelKey } = this.modelSide.generalise(this.machines.save());
    const { known, key: nucleusKey } = this.nucleusSide.describe(state);
    this.numbers.paths.requireExact();
    const key = `${modelKey} ${awaited} ${nucleusKey}`;
    let to = this.byKey.get(key);
    if (to === undefined) {
      to = { index: this.all.length, cells, nucleus: this.nucleusSide.save(known), awaited };
      this.byKey.set(key, to);
      this.all.push(to);
    }
    return { to, values };
  }

  private checked(run: () => Arrival): Arrival {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof this.program.KernelFault)) throw error;
      return { failure: error.message };
    }
  }
}
