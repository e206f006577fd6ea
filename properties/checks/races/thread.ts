// What each thread of the pool runs.

import { type Round, type RoundResult, runRound } from './rounds.js';

export default function work(round: Round): Promise<RoundResult> {
  return runRound(round);
}
