import type { DrawnCharts } from '../../../reports/page/machines.js';
import { loadCharts } from './chart-cache.js';

export async function termesCharts(): Promise<DrawnCharts> {
  return loadCharts();
}
