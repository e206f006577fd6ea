// The statecharts in which viewers mark a step's transitions. Each set of rules has its own, and a page holds each once.

import type { Rules } from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/harness/playback/result.js';
import { chartsKey } from '../viewer/words.js';
import { type DrawnCharts, machineCards } from './machines.js';
import { type Markup, markup } from './markup.js';

export type ChartsOf = (rules: Rules | undefined) => Promise<DrawnCharts>;

export async function stepCharts(playbacks: readonly Playback[], chartsOf: ChartsOf): Promise<Markup> {
  const wanted = new Map(playbacks.map(({ system }) => [chartsKey(system), system.rules]));
  const annotations = { hits: { states: {}, transitions: {} }, dialogs: new Map() };
  const templates = [...wanted].map(async ([key, rules]) => {
    const { drawings } = await chartsOf(rules);
    return markup`<template data-charts="${key}">${machineCards(drawings, annotations)}</template>`;
  });
  return markup`${await Promise.all(templates)}`;
}
