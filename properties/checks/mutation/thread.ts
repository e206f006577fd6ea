// What each thread of the pool runs.

import { workerData } from 'piscina';
import { Checks } from './checks.js';
import { type Finding, type MutantJob, testMutant } from './test-mutant.js';

const checks: Checks = new Checks(workerData);

export default function work(job: MutantJob): Promise<Finding> {
  return testMutant(checks, job);
}
