// The ready chains and the time chains.

import { corrupt, NONE, type Ram } from './ram.js';

/** Without the running task, which the nucleus keeps at the head of its chain. */
export function readyChains(ram: Ram): (readonly string[])[] {
  const { memory, layout, system } = ram;
  const running = memory[layout.RUNNING];
  const chains: (readonly string[])[] = new Array(system.priorities);
  let count = 0;
  for (let priority = 0; priority < system.priorities; priority++) {
    const first = memory[layout.READY_HEADS + priority];
    chains[priority] = first === 0 ? NONE : readyChain(ram, first, running);
    count += chains[priority].length;
  }
  if (running !== 0 && memory[layout.READY_HEADS + memory[layout.TASK_PRIORITY + running]] !== running) {
    throw corrupt(`the running task ${ram.taskName(running)} does not head its ready chain`);
  }
  if (memory[layout.READY_COUNT] !== count + (running === 0 ? 0 : 1)) throw corrupt('READY_COUNT is wrong');
  return chains;
}

function readyChain(ram: Ram, first: number, running: number): string[] {
  const names: string[] = [];
  let task = first;
  do {
    if (task !== running) names.push(ram.taskName(task));
    task = ram.follow(task, ram.layout.TASK_NEXT, ram.layout.TASK_PREV);
  } while (task !== first);
  return names;
}

interface Timer {
  readonly name: string;
  readonly distance: number;
}

/** All chains merged, in the order of expiry. */
export function timers(ram: Ram, clock: number): readonly string[] {
  const all: Timer[] = [];
  let chainsInUse = 0;
  for (let chain = 0; chain < ram.system.timeChains; chain++) {
    if (ram.memory[ram.layout.TIME_HEADS + chain] === 0) continue;
    addTimeChain(ram, chain, clock, all);
    chainsInUse += 1;
  }
  if (chainsInUse === 0) return NONE;
  // The sort is stable, and equal deadlines share a chain.
  if (chainsInUse > 1) all.sort((first: Timer, second: Timer): number => first.distance - second.distance);
  return all.map(({ name }: Timer): string => name);
}

function addTimeChain(ram: Ram, chain: number, clock: number, all: Timer[]): void {
  const { memory, layout } = ram;
  const first = memory[layout.TIME_HEADS + chain];
  let [task, lastDistance] = [first, 0];
  do {
    const name = ram.taskName(task);
    const deadline = ram.split(layout.TASK_DEADLINE_LO, layout.TASK_DEADLINE_HI, task);
    const distance = (deadline - clock) & 0xffff;
    if (deadline % ram.system.timeChains !== chain) throw corrupt(`task ${name} is on the wrong time chain`);
    if (distance < lastDistance) throw corrupt(`task ${name} is out of order on its time chain`);
    all.push({ name, distance });
    lastDistance = distance;
    task = ram.follow(task, layout.TASK_TIME_NEXT, layout.TASK_TIME_PREV);
  } while (task !== first);
}
