// What each thread of the pool runs.

import { workerData } from 'piscina';
import { Battery } from './battery.js';
import { type Finding, holdTrial, type Trial } from './trial.js';

const battery: Battery = new Battery(workerData);

export default function work(trial: Trial): Promise<Finding> {
  return holdTrial(battery, trial);
}
