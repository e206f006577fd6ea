// Holds a board's NICE to the machine. Whatever happens to a task of the board is told to the machine, and the task
// must then do just what the machine does, byte for byte and in order, before anything else happens to it.

import { isDeepStrictEqual } from 'node:util';
import type { NiceEffect, NiceEvent } from '../../../model/nice/events.js';
import type { Station } from '../../../model/nice/station.js';
import { describeEffect } from './words.js';

export class Follower {
  private readonly due: Map<string, NiceEffect[]> = new Map();
  /** Once the two have parted, nothing more can be learnt. */
  private parted: boolean = false;

  constructor(
    private readonly machine: Station,
    private readonly complain: (sentence: string) => void,
  ) {}

  happens(task: string, event: NiceEvent): void {
    this.expectNothingOf(task);
    if (this.parted) return;
    const effects = this.machine.react(event);
    if (effects === undefined) this.part(`${task} meets the event ${event.type}, which the machine's state rules out`);
    else this.due.set(task, effects);
  }

  does(task: string, effect: NiceEffect): void {
    const expected = this.due.get(task)?.shift();
    if (isDeepStrictEqual(effect, expected)) return;
    this.part(`${task} ${describeEffect(effect)}, but the machine ${expected ? describeEffect(expected) : 'does not'}`);
  }

  comesToRest(): void {
    for (const task of this.due.keys()) this.expectNothingOf(task);
  }

  private expectNothingOf(task: string): void {
    const [expected] = this.due.get(task) ?? [];
    if (expected) this.part(`the machine ${describeEffect(expected)}, but ${task} does not`);
  }

  private part(sentence: string): void {
    if (!this.parted) this.complain(sentence);
    this.parted = true;
  }
}
