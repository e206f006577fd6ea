// What each thread of the pool runs.

import { workerData } from 'piscina';
import { Battery } from './checks.js';
import { type Finding, type Trial, testMutant } from './trial.js';

const battery: Battery = new Battery(workerData);

export default function work(trial: Trial): Promise<Finding> {
  return testMutant(battery, trial);
}
