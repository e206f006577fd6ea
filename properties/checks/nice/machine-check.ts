// Checks a board's NICE against the machine. Whatever happens to a task of the board is told to the machine, and the task
// must then do just what the machine does, byte for byte and in order, before anything else happens to it.

import { isDeepStrictEqual } from 'node:util';
import type { NiceEffect, NiceEvent } from '../../../model/nice/events.js';
import type { Station } from '../../../model/nice/station.js';
import { describeEffect } from './words.js';

export class MachineCheck {
  private readonly due: Map<string, NiceEffect[]> = new Map();
  /** Only the first difference is reported, as later ones follow from it. */
  private diverged: boolean = false;

  constructor(
    private readonly machine: Station,
    private readonly report: (sentence: string) => void,
  ) {}

  happens(task: string, event: NiceEvent): void {
    this.expectNothingOf(task);
    if (this.diverged) return;
    const effects = this.machine.react(event);
    if (effects === undefined)
      this.diverge(`${task} meets the event ${event.type}, which the machine's state rules out`);
    else this.due.set(task, effects);
  }

  does(task: string, effect: NiceEffect): void {
    const expected = this.due.get(task)?.shift();
    if (isDeepStrictEqual(effect, expected)) return;
    this.diverge(
      `${task} ${describeEffect(effect)}, but the machine ${expected ? describeEffect(expected) : 'does not'}`,
    );
  }

  comesToRest(): void {
    for (const task of this.due.keys()) this.expectNothingOf(task);
  }

  private expectNothingOf(task: string): void {
    const [expected] = this.due.get(task) ?? [];
    if (expected) this.diverge(`the machine ${describeEffect(expected)}, but ${task} does not`);
  }

  private diverge(sentence: string): void {
    if (!this.diverged) this.report(sentence);
    this.diverged = true;
  }
}
