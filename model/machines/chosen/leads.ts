// Fair turns where ready chains have no order. A task's lead over a ready equal is the number of ticks that it has run
// since the other last had a turn. If a runs through two ticks while b is ready, a is barred until b has been started.

import type { Lead } from '../../vocabulary/index.js';

const BARRING_LEAD: number = 2;

export function notBarred(leads: readonly Lead[], candidates: readonly string[]): readonly string[] {
  const barring = leads.filter(({ ticks }: Lead) => ticks >= BARRING_LEAD);
  if (barring.length === 0) return candidates;
  const barred = new Set(barring.map(({ task }: Lead) => task));
  return candidates.filter((task: string) => !barred.has(task));
}

export function grownLeads(leads: readonly Lead[], running: string, equals: readonly string[]): readonly Lead[] {
  const own = leads.filter(({ task }: Lead) => task === running);
  const ticksOver = (equal: string): number => own.find(({ over }: Lead) => over === equal)?.ticks ?? 0;
  return [
    ...leads.filter(({ task }: Lead) => task !== running),
    ...equals.map((over: string): Lead => ({ task: running, over, ticks: ticksOver(over) + 1 })),
  ];
}

export function withoutLeadsOver(leads: readonly Lead[], started: string | null): readonly Lead[] {
  return leads.filter(({ over }: Lead) => over !== started);
}

export function withoutLeadsOfAndOver(leads: readonly Lead[], subject: string): readonly Lead[] {
  return leads.filter(({ task, over }: Lead) => task !== subject && over !== subject);
}
