// What each thread of the pool runs.

import { workerData } from 'piscina';
import { Checks, type Finding, type MutantJob, testMutant } from './checks.js';

const checks: Checks = new Checks(workerData);

export default function work(job: MutantJob): Promise<Finding> {
  return testMutant(checks, job);
}
