// Every reachable state of one system or design, as `termes explore` visits them, and the user's properties in each.

import { createModelKernel } from '../model/kernel.js';
import { InputError, WORD_MAX } from '../model/vocabulary/index.js';
import type { BoundedSystem } from '../properties/checks/explore/explore-system.js';
import type { ExploreResult as SearchResult } from '../properties/checks/explore/result.js';
import type { Asked } from '../properties/checks/explore/user-properties.js';
import { type KernelName, kernelsFor, loadKernel } from '../properties/checks/verify/kernels.js';
import { refuseVacuous } from '../properties/checks/verify/verify.js';
import { listProperties, type UserProperties } from '../properties/harness/lockstep/user-properties.js';
import {
  checkKeys,
  checkSeconds,
  checkWhole,
  loadSystem,
  SCOPE,
  type Scope,
  type SystemSource,
  scopeOf,
} from './options.js';

export interface ExploreOptions extends Scope, UserProperties {
  /** The search stops at so many states, or after so long: 30 seconds if absent. */
  readonly states?: number;
  readonly seconds?: number;
  /** For tasks without programs: the units and the relative limits to try. Each is 0, 1 and 2 if absent. */
  readonly units?: readonly number[];
  readonly ticks?: readonly number[];
  /** For tasks without programs: how far a count may be from 0 or from its value at boot. The largest `units` if absent. */
  readonly countSpread?: number;
  /** Does not run the reference kernel and the nucleus, which take most of the time. */
  readonly modelOnly?: boolean;
}

export interface ExploreResult extends SearchResult {
  /** If `sometimes` was given, those that no state had. With any, `ok` is false. */
  readonly unreached?: readonly string[];
}

const DEFAULT_SECONDS: number = 30;
const MEGABYTES: number = 1800;
const SHARE_OF_PROPERTIES: number = 0.6;
/** Nobody should wait long to hear of a fault that is known. */
const STATES_AFTER_FAULT: number = 2000;

/** `ok` proves something only together with `complete`, and then only within the `bounds` that the result states. */
export async function explore(source: SystemSource, options: ExploreOptions = {}): Promise<ExploreResult> {
  const started = performance.now();
  checkKeys(options, [
    ...SCOPE,
    'states',
    'seconds',
    'units',
    'ticks',
    'countSpread',
    'modelOnly',
    'always',
    'sometimes',
  ]);
  const { states, seconds = DEFAULT_SECONDS, modelOnly } = options;
  checkWhole('states', states, 1);
  checkSeconds(seconds);
  const bounded = boundedSystem(source, options);
  const properties = listProperties(options);
  // On demand, as most programs never explore.
  const [{ explore: search }, { Budget }, { askProperties }] = await Promise.all([
    import('../properties/checks/explore/explore.js'),
    import('../properties/checks/explore/budget.js'),
    import('../properties/checks/explore/user-properties.js'),
  ]);
  const model = createModelKernel();
  const limits = { states, seconds, megabytes: MEGABYTES + Math.round(process.memoryUsage.rss() / 2 ** 20) };
  const allowance = { budget: new Budget(limits, started), share: SHARE_OF_PROPERTIES, maxStates: states };
  const asked = properties.length > 0 ? await askProperties(model, bounded, properties, allowance) : undefined;
  const hasFault = asked !== undefined && asked.findings.length > 0;

  const [, ...others] = kernelsFor({ system: bounded.system, steps: [] });
  const kernels = await Promise.all((modelOnly ? [] : others).map((name: KernelName) => loadKernel(name)));
  const left = {
    ...limits,
    states: hasFault ? Math.min(states ?? STATES_AFTER_FAULT, STATES_AFTER_FAULT) : states,
    seconds: Math.max(seconds - (performance.now() - started) / 1000, (1 - SHARE_OF_PROPERTIES) * seconds),
  };
  const found = await search([bounded], [model, ...kernels], left);
  const result = { ...found, limits, seconds: (performance.now() - started) / 1000, rules: bounded.system.rules };
  if (asked === undefined) return result;
  return { ...withAnswers(result, asked), ...(options.sometimes && { unreached: asked.unreached }) };
}

function boundedSystem(source: SystemSource, options: ExploreOptions): BoundedSystem {
  const { only, except, units, ticks, countSpread } = options;
  const { rules, calls } = scopeOf(options);
  const { system, design } = loadSystem(source, rules);
  const name = typeof source === 'string' ? source : 'the system';
  if (design.programs.some((program) => program !== null)) {
    if ([only, except, units, ticks, countSpread].every((value: unknown) => value === undefined))
      return { name, system, design };
    const reason = 'only, except, units, ticks and countSpread say what tasks without programs may do';
    throw new InputError(reason, 'Use them with a system in which no task has a program.');
  }
  checkWhole('countSpread', countSpread, 0, WORD_MAX);
  for (const [key, list = [0]] of Object.entries({ units, ticks })) {
    if (!Array.isArray(list) || list.length === 0)
      throw new InputError(`${key} is no list of numbers`, 'Give it as in [1, 2].');
    for (const value of list) checkWhole(key, value, 0, WORD_MAX);
  }
  refuseVacuous({ calls, system });
  const given = Object.entries({ calls, units, ticks, countSpread }).filter(([, value]) => value !== undefined);
  return { name, system, alphabet: Object.fromEntries(given) };
}

/** Lists the user's properties and findings before ours. */
function withAnswers(result: SearchResult, { properties, findings, unreached, stop, bounds }: Asked): SearchResult {
  const [ours] = result.systems;
  const ok = result.ok && findings.length === 0 && unreached.length === 0;
  const complete = result.complete && stop === null;
  const system = {
    ...ours,
    ok,
    complete,
    stoppedBy: !complete && findings.length > 0 ? 'fault' : (ours.stoppedBy ?? stop),
    bounds: [...ours.bounds, ...bounds],
    properties: [...properties, ...ours.properties],
    findings: [...findings, ...ours.findings],
  };
  return { ...result, ok, complete, systems: [system] };
}
