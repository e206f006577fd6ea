import { areTermesRules, type Rules } from '../../../model/vocabulary/index.js';
import type { DrawnCharts } from '../../../reports/page/machines.js';
import { drawChosenCharts } from './chart-cache.js';
import { termesCharts } from './charts.prebuilt.js';

/** The whole machines, as a scenario may take transitions that a search did not count. */
export function chartsOf(rules: Rules | undefined): Promise<DrawnCharts> {
  return rules === undefined || areTermesRules(rules) ? termesCharts() : drawChosenCharts(rules);
}
